class_name Dialog
extends CanvasLayer
## Pauses the game and asks a question.

signal answered(choice: int)

@onready var _choices: Container = %Choices


func _unhandled_input(event: InputEvent) -> void:
	if visible and (event.is_action_pressed(&"pause") or event.is_action_pressed(&"ui_cancel")):
		get_viewport().set_input_as_handled()
		answered.emit(0)


## Gives the place of the choice that was made. Escape makes the first.
func ask(title: String, text: String, choices: Array[String]) -> int:
	(%Title as Label).text = title
	(%Text as Label).text = text
	for index: int in _choices.get_child_count():
		var button: Button = _choices.get_child(index)
		button.visible = index < choices.size()
		button.text = choices[index] if button.visible else ""
	var focused: Control = get_viewport().gui_get_focus_owner()
	show()
	get_tree().paused = true
	(_choices.get_child(0) as Button).grab_focus()
	var choice: int = await answered
	hide()
	get_tree().paused = false
	if is_instance_valid(focused) and focused.is_visible_in_tree():
		focused.grab_focus()
	return choice


func _on_pressed(choice: int) -> void:
	answered.emit(choice)
