class_name Harbour
extends RefCounted
## What can be done in the port where a voyage is docked. An order that cannot be met does nothing.

const PROVISION_PRICE: int = 3
const CHART_PRICE: int = 20
## By the level that the ship has.
const _UPGRADE_PRICES: Array[int] = [140, 280]
const _DAYS_FOR_A_UNIT: float = 3.0

var market: Market

var _voyage: Voyage
var _port: int


func _init(voyage: Voyage) -> void:
	_voyage = voyage
	_port = voyage.docked
	market = voyage.get_market(_port)


func get_stock() -> int:
	var days_left: float = maxf(_voyage.restocked[_port] - _voyage.days, 0.0)
	return maxi(market.stock - ceili(days_left / _DAYS_FOR_A_UNIT - 0.001), 0)


func can_buy_cargo() -> bool:
	var has_room: bool = _voyage.get_load() < Voyage.HOLD
	return has_room and get_stock() > 0 and _voyage.gold >= market.get_asking_price()


func buy_cargo() -> void:
	if can_buy_cargo():
		_voyage.gold -= market.get_asking_price()
		_voyage.cargo[market.supply] += 1
		_voyage.restocked[_port] = maxf(_voyage.restocked[_port], _voyage.days) + _DAYS_FOR_A_UNIT


func sell_cargo(cargo: int) -> void:
	if _voyage.cargo[cargo] > 0:
		_voyage.cargo[cargo] -= 1
		_voyage.gold += market.get_offer(cargo)


## The days' worth that there is both room and gold for.
func get_most_provisions() -> int:
	var room: float = Voyage.MAX_PROVISIONS - _voyage.provisions
	return floori(minf(room, _voyage.gold / float(PROVISION_PRICE)))


func buy_provisions(days: int) -> void:
	var bought: int = clampi(days, 0, get_most_provisions())
	_voyage.provisions += bought
	_voyage.gold -= bought * PROVISION_PRICE


func can_buy_chart() -> bool:
	return _port not in _voyage.charts and _voyage.gold >= CHART_PRICE


func buy_chart() -> void:
	if can_buy_chart():
		_voyage.gold -= CHART_PRICE
		Charts.acquire(_voyage, _port)


## 0 if the ship has the best that this port sells.
func get_upgrade_price() -> int:
	var level: int = _voyage.levels[market.upgrade]
	return _UPGRADE_PRICES[level] if level < _UPGRADE_PRICES.size() else 0


func can_buy_upgrade() -> bool:
	return get_upgrade_price() > 0 and _voyage.gold >= get_upgrade_price()


func buy_upgrade() -> void:
	if can_buy_upgrade():
		_voyage.gold -= get_upgrade_price()
		_voyage.levels[market.upgrade] += 1
