extends "broadleaf.gd"
## A small crown that sits on the ground.


func _init(plant_name: String) -> void:
	super(plant_name)
	crown_base = -0.1
	fork = 0.0
	trunk_radius = 0.0
	limbs = 0
	lobes = 6
	cards_per_lobe = 8
	lobe_size = 0.5
