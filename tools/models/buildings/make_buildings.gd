extends SceneTree
## Builds each scene in buildings.cfg, the pier and the foundation.

const Architect: GDScript = preload("architect.gd")
const Files: GDScript = preload("../files.gd")
const Mason: GDScript = preload("mason.gd")
const Trim: GDScript = preload("trim_sheet.gd")
const _PILE_LENGTH: float = 30.0

var _material: StandardMaterial3D


func _initialize() -> void:
	_material = Trim.new().to_material(110)
	Files.save(_material, "towns/buildings/trim.res")
	_save(_pier(), "pier")
	_save(_foundation(), "foundation")

	var table: ConfigFile = ConfigFile.new()
	table.load("res://buildings/buildings.cfg")
	for building: String in table.get_sections():
		var architect: Architect = Architect.new()
		for key: String in table.get_section_keys(building):
			var value: Variant = table.get_value(building, key)
			if key not in architect:
				push_error("%s has %s, which architect.gd lacks" % [building, key])
			elif key.ends_with("_row"):
				architect.set(key, Trim.Row[value])
			else:
				architect.set(key, Trim.Fitting[value] if key.ends_with("_fitting") else value)
		architect.build()
		_save(architect, building)
	quit()


func _save(mason: Mason, file: String) -> void:
	Files.save(mason.to_scene(file, _material), "towns/buildings/%s.scn" % file)


static func _pier() -> Mason:
	var mason: Mason = Mason.new()
	var deck: Vector3 = Vector3(6.0, 0.35, 3.6)
	# Turned, so that the boards lie across it.
	mason.place = mason.place.rotated(Vector3.UP, PI / 2.0)
	mason.use(Trim.Row.BOARDS, Color("a38e70"))
	mason.block(Vector3.DOWN * deck.y, deck)
	mason.lid(Vector3.DOWN * deck.y, deck, false)
	mason.solid(Vector3.DOWN * deck.y, deck)
	mason.use(Trim.Row.THATCH, Color("66543f"))
	for x: float in [-1.5, 1.5]:
		for z: float in [-1.8, 1.8]:
			var pile: Vector3 = Vector3(0.36, 3.0, 0.36)
			mason.block(Vector3(x, -2.2, z), pile)
			mason.place = mason.place.scaled_local(Vector3(1.0, _PILE_LENGTH / pile.y, 1.0))
			mason.walls(Vector3(x, -pile.y, z), pile * Vector3(0.95, 0.95, 0.95))
			mason.place = mason.place.orthonormalized()
	return mason


## A metre square, to be stretched to a footprint. Its stones are sized for a house's.
static func _foundation() -> Mason:
	var mason: Mason = Mason.new()
	var size: Vector3 = Vector3(9.0, 4.0, 9.0)
	mason.place = mason.place.scaled(Vector3(1.0 / size.x, 1.0, 1.0 / size.z))
	mason.use(Trim.Row.STONE, Color("a39a88"))
	mason.block(Vector3.DOWN * size.y, size)
	return mason
