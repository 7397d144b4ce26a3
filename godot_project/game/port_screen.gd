class_name PortScreen
extends CanvasLayer
## A port's market, chandler, tavern and pilot.

## With [constant Voyage.NO_PORT] if no pilot is taken.
signal cast_off(destination: int)
signal upgraded

## For each [enum Voyage.Upgrade], what each level is called and does.
const _UPGRADES: Array[Array] = [
	[["Topsails", "A quarter more speed"], ["A coppered hull", "Half as fast again as at first"]],
	[["A spyglass", "See half as far again"], ["A telescope", "See twice as far as at first"]],
]

var _voyage: Voyage
var _harbour: Harbour

@onready var _tabs: TabContainer = %Tabs
@onready var _pilot: Pilot = %Pilot


func _ready() -> void:
	for cargo: int in Market.CARGOES.size():
		var offer: Offer = preload("offer.tscn").instantiate()
		offer.name = Market.CARGOES[cargo]
		offer.first_pressed.connect(_order.bind(&"buy_cargo", []))
		offer.second_pressed.connect(_order.bind(&"sell_cargo", [cargo]))
		%Market.add_child(offer)
	(%Provisions as Offer).first_pressed.connect(_order.bind(&"buy_provisions", [1]))
	(%Provisions as Offer).second_pressed.connect(
		_order.bind(&"buy_provisions", [Voyage.MAX_PROVISIONS])
	)
	(%Chart as Offer).second_pressed.connect(_order.bind(&"buy_chart", []))
	(%Upgrade as Offer).second_pressed.connect(_order.bind(&"buy_upgrade", []))


func open(voyage: Voyage) -> void:
	_voyage = voyage
	_harbour = Harbour.new(voyage)
	var port: PortolanPort = voyage.ports[voyage.docked]
	var home: String = "Your home port · " if voyage.docked == voyage.home else ""
	(%Name as Label).text = port.name
	(%About as Label).text = (
		home + "%d people, who speak %s" % [port.population, port.language.name]
	)
	(%Hint as Label).visible = voyage.days == 0.0
	_show_gossip()
	_refresh()
	show()
	_tabs.current_tab = 0
	_tabs.get_tab_bar().grab_focus(true)


func _order(method: StringName, arguments: Array) -> void:
	_harbour.callv(method, arguments)
	_refresh()
	upgraded.emit()


func _refresh() -> void:
	for cargo: int in Market.CARGOES.size():
		_show_cargo(%Market.get_child(cargo), cargo)
	_show_stores()
	_show_upgrade()
	_pilot.show_ports(_voyage)


func _show_cargo(offer: Offer, cargo: int) -> void:
	var market: Market = _harbour.market
	var aboard: int = _voyage.cargo[cargo]
	var note: String = "Wanted here" if cargo in market.demands else "Little asked for"
	if cargo == market.supply:
		note = "For sale: %d left" % _harbour.get_stock()
	var title: String = Market.CARGOES[cargo] + (" · %d aboard" % aboard if aboard > 0 else "")
	offer.describe(title, note, cargo in market.demands or cargo == market.supply)
	var asking: String = "Buy for %d" % market.get_asking_price() if cargo == market.supply else ""
	offer.set_button(0, asking, _harbour.can_buy_cargo())
	offer.set_button(1, "Sell for %d" % market.get_offer(cargo), aboard > 0)


func _show_stores() -> void:
	var provisions: Offer = %Provisions
	var most: int = _harbour.get_most_provisions()
	provisions.describe(
		"Provisions", "%.1f of %d days aboard" % [_voyage.provisions, Voyage.MAX_PROVISIONS]
	)
	provisions.set_button(0, "A day for %d" % Harbour.PROVISION_PRICE, most > 0)
	provisions.set_button(1, "Fill for %d" % (most * Harbour.PROVISION_PRICE), most > 0)
	var chart: Offer = %Chart
	var is_owned: bool = _voyage.docked in _voyage.charts
	chart.describe(
		"A chart of these waters", "M unrolls it" if is_owned else "Shows the ports around"
	)
	chart.set_button(
		1, "Aboard" if is_owned else "Buy for %d" % Harbour.CHART_PRICE, _harbour.can_buy_chart()
	)


func _show_upgrade() -> void:
	var offer: Offer = %Upgrade
	var kinds: Array = _UPGRADES[_harbour.market.upgrade]
	var words: Array = kinds[mini(_voyage.levels[_harbour.market.upgrade], kinds.size() - 1)]
	var price: int = _harbour.get_upgrade_price()
	offer.describe(words[0], words[1])
	offer.set_button(1, "Buy for %d" % price if price > 0 else "Aboard", _harbour.can_buy_upgrade())


func _show_gossip() -> void:
	var paragraphs: PackedStringArray = []
	for rumour: PackedStringArray in Gossip.hear(_voyage):
		paragraphs.append(
			"[color=#e3b968]%s[/color]\n[i]“%s”[/i]\n[color=#aebcc6]%s[/color]" % Array(rumour)
		)
	(%Tavern as RichTextLabel).text = "\n\n".join(paragraphs)


func _leave(destination: int) -> void:
	hide()
	cast_off.emit(destination)
