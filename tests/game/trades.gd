extends "player.gd"
## Carries a cargo to a port that wants it, sets out again, and leaves the game at sea.


func play() -> void:
	print("Fingerprint: ", seascape.world.map.get_fingerprint())
	await begin()
	var supply: int = voyage().get_market(voyage().home).supply
	var wants_it: Callable = func(port: int) -> bool:
		return supply in voyage().get_market(port).demands
	var buyer: int = voyage().traded.filter(wants_it)[0]
	var gold: int = voyage().gold
	press_while_possible(in_port("%Market").get_child(supply).get_node("%First"))
	expect(voyage().cargo[supply] > 0 and voyage().gold < gold, "cargo is bought")
	await sail_to(buyer)
	press_while_possible(in_port("%Market").get_child(supply).get_node("%Second"))
	expect(voyage().get_load() == 0 and voyage().gold > gold, "and sold at a profit")
	press(in_port("%Provisions/%Second"))
	press(in_port("%Chart/%Second"))

	await set_course(voyage().home)
	await until(func() -> bool: return voyage().get_way_to(buyer).length() > 500.0, "it sails")
	await hold(key(KEY_ESCAPE), 1)
	print("Voyage: ", describe_voyage())
	await answer("Paused", "Save and leave")
	expect(demo.get_node("Menu").visible, "the menu is back")
