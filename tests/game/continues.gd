extends "player.gd"
## Takes up a voyage that was saved at sea, and lets the pilot finish it.


func play() -> void:
	press(demo.get_node("Menu/%Continue"))
	await until(demo.has_node.bind("Game"), "the voyage goes on")
	print("Voyage: ", describe_voyage())
	expect(seascape.world.map.get_flora().species.size() > 0, "with its plants")
	var away: float = voyage().map.get_offset(seascape.get_place(), voyage().place).length()
	expect(away < 1.0 and voyage().docked == Voyage.NO_PORT, "the ship is where it was")
	var destination: int = voyage().destination
	await hold(key(KEY_EQUAL), 1)
	await until(func() -> bool: return voyage().docked == destination, "it arrives")
