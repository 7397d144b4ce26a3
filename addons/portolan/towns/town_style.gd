@tool
@icon("../icons/town.svg")
class_name PortolanTownStyle
extends Resource
## The buildings of towns in one climate.
##
## Each scene has a 3D root, with its origin in the middle of its floor and its front toward +Z. One
## that is larger than [method PortolanTown.get_footprint] is shrunk to fit. A kind with no scenes
## leaves its plots empty.

## It is for towns whose yearly mean is at most this, unless an earlier style is.
@export_range(-50.0, 100.0, 0.1, "suffix:°C") var max_temperature: float = 100.0
## 7 by 6 m.
@export var cottages: Array[PackedScene] = []
## 9 by 8 m.
@export var houses: Array[PackedScene] = []
## 8 by 10 m.
@export var town_houses: Array[PackedScene] = []
## 11 by 16 m.
@export var warehouses: Array[PackedScene] = []
## 14 by 24 m.
@export var halls: Array[PackedScene] = []
## Sections of 4 by 6 m, with the origin on the deck.
@export var piers: Array[PackedScene] = []


## The scenes for each kind of building, in the order of [PortolanTown]'s constants.
func get_scenes() -> Array[Array]:
	return [cottages, houses, town_houses, warehouses, halls, piers]
