extends Node
## The base of benchmarks that time frames at a game's pace.

const FRAME_USEC := 16_667


## Sleeping paces it at 60 a second.
func _frame_ms() -> float:
	var started := Time.get_ticks_usec()
	await get_tree().process_frame
	var spent := Time.get_ticks_usec() - started
	OS.delay_usec(maxi(FRAME_USEC - spent, 0))
	return spent / 1000.0
