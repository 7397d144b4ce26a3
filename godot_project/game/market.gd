class_name Market
extends RefCounted
## What a port sells and wants. It follows from the planet and the port alone.

const CARGOES: Array[String] = ["Salt", "Timber", "Wine", "Tea", "Silk", "Pepper"]
const _BASE_PRICES: Array[int] = [12, 15, 18, 22, 26, 30]
## Of the base price.
const _PAID_FOR_WANTED: float = 2.0
const _PAID_FOR_OTHER: float = 0.6

## A place in [constant CARGOES].
var supply: int
var demands: Array[int]
## Units of its supply, when none have been bought.
var stock: int
var upgrade: Voyage.Upgrade

var _dearness: float


func _init(map: PortolanMap, port: PortolanPort) -> void:
	var dice: PackedByteArray = (map.get_fingerprint() + port.name).sha256_buffer()
	var left: Array = range(CARGOES.size())
	supply = left.pop_at(dice[0] % left.size())
	for draw: int in 2:
		demands.append(left.pop_at(dice[1 + draw] % left.size()))
	stock = 3 + dice[3] % 3 + str(port.population).length()
	upgrade = dice[4] % Voyage.Upgrade.size() as Voyage.Upgrade
	_dearness = lerpf(0.85, 1.15, dice[5] / 255.0)


func get_asking_price() -> int:
	return roundi(_BASE_PRICES[supply] * _dearness)


func get_offer(cargo: int) -> int:
	var share: float = _PAID_FOR_WANTED if cargo in demands else _PAID_FOR_OTHER
	return roundi(_BASE_PRICES[cargo] * _dearness * share)


func describe_demands() -> String:
	return "%s and %s" % [CARGOES[demands[0]].to_lower(), CARGOES[demands[1]].to_lower()]
