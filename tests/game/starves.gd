extends "player.gd"
## Docks at home without going round, lies at anchor until the provisions are gone, and continues.


func play() -> void:
	await choose_a_tiny_planet()
	await begin()
	await _read_the_chart()
	press(in_port("%CastOff"))
	await frames(30)
	await hold(key(KEY_E), 1)
	expect(voyage().docked == voyage().home and not get_tree().paused, "it docks, and has not won")
	var in_harbour: String = describe_voyage()
	await frames(200)
	expect(describe_voyage() == in_harbour, "nothing is eaten in port")

	press(in_port("%CastOff"))
	for _press: int in 4:
		await hold(key(KEY_EQUAL), 1)
	await until(get_tree().is_paused, "the game ends")
	expect(voyage().provisions == 0.0 and absf(voyage().days - 12.0) < 0.05, "after twelve days")
	await answer("The last biscuit is gone", "To the menu")

	await until(demo.get_node("Menu").is_settled, "the menu is back")
	await begin()
	await answer("A new voyage?", "Keep the old one")
	press(demo.get_node("Menu/%Continue"))
	await until(demo.has_node.bind("Game"), "it can be continued")
	expect(describe_voyage() == in_harbour, "from its last port")


func _read_the_chart() -> void:
	await hold(key(KEY_M), 1)
	var chart: PortolanChart = demo.get_node("Game/ChartScreen/%Chart")
	await until(func() -> bool: return chart.get_layout() != null, "M unrolls the chart")
	expect(voyage().home in chart.get_layout().get_ports(), "it shows the home port")
	await hold(key(KEY_M), 1)
	expect(not get_tree().paused, "M rolls it up")
	var port: PortolanPort = voyage().ports[voyage().home]
	var heard: String = in_port("%Tavern").get_parsed_text()
	expect(port.language.translate("They pay well for") in heard, "gossip is in the local language")
