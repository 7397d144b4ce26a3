extends "mason.gd"
## Builds one building from its section in buildings.cfg.

const _STOREY: float = 3.0
const _STONE: Color = Color("aaa293")
const _WOOD: Color = Color("7d6850")

## Width and depth, with the eaves.
var footprint: Vector2
var storeys: int = 1
var wall: Color
var wall_row: int = Trim.Row.PLASTER
## A stone ground floor, which the others overhang.
var is_jettied: bool = false
var roofing: Color
var roof_row: int = Trim.Row.TILES
## The roof's rise over its run. 0 makes a terrace.
var pitch: float = 0.0
var is_hipped: bool = false
var has_chimney: bool = true
var window_fitting: int = Trim.Fitting.SASH
var door_fitting: int = Trim.Fitting.DOOR
## A tower at the front of this height, if any.
var tower: float = 0.0


func build() -> void:
	var size: Vector3 = Vector3(
		footprint.x - 2.0 * EAVES, storeys * _STOREY, footprint.y - 2.0 * EAVES
	)
	if tower > 0.0:
		_add_tower(Vector3(0.0, 0.0, size.z / 2.0 - 2.75))
		size.z -= 4.0
		place.origin.z = -2.0
	_add_storeys(size)
	if pitch == 0.0:
		_add_terrace(size)
	else:
		_add_roof(size)


func _add_storeys(size: Vector3) -> void:
	solid(Vector3.ZERO, size)
	for storey: int in storeys:
		var foot: Vector3 = Vector3.UP * storey * _STOREY
		var own: Vector3 = Vector3(size.x, _STOREY, size.z)
		use(wall_row, wall)
		if is_jettied and storey == 0:
			use(Trim.Row.BOARDS, _WOOD)
			lid(Vector3.UP * _STOREY, size, false)
			use(Trim.Row.STONE, _STONE)
			own -= Vector3(0.6, 0.0, 0.6)
		walls(foot, own)
		if tower == 0.0 or storey == 0:
			_add_fittings(foot, own)


func _add_fittings(foot: Vector3, size: Vector3) -> void:
	for out: Vector3 in _SIDES:
		var across: Vector3 = Vector3.UP.cross(out) * size
		var bays: int = roundi(across.length() / 3.0)
		for bay: int in bays:
			var at: Vector3 = foot + out * size / 2.0 + across * ((bay + 0.5) / bays - 0.5)
			if tower > 0.0:
				fit(Trim.Fitting.ARCH, at + Vector3.UP * 2.5, out, Vector2(2.2, 4.2))
			elif out == Vector3.BACK and foot.y == 0.0 and bay == bays >> 1:
				var is_gate: bool = door_fitting == Trim.Fitting.GATE
				fit(door_fitting, at, out, Vector2(3.2, 2.9) if is_gate else Vector2(1.7, 2.4))
			elif out == Vector3.BACK or bays < 3 or bay % 2 == 0:
				fit(window_fitting, at + Vector3.UP * 0.85, out, Vector2(1.6, 1.55))


## The ridge runs along the longer side.
func _add_roof(size: Vector3) -> void:
	if size.z > size.x:
		place = place.rotated_local(Vector3.UP, PI / 2.0)
		size = Vector3(size.z, size.y, size.x)
	var top: Vector3 = Vector3.UP * size.y
	var attic: Vector3 = Vector3(size.x, pitch * size.z / 2.0, size.z)
	if not is_hipped:
		use(wall_row, wall)
		gables(top, attic)
	if not is_hipped and attic.y > 2.8:
		for out: Vector3 in [Vector3.LEFT, Vector3.RIGHT]:
			fit(window_fitting, top + out * size / 2.0 + Vector3.UP * 0.5, out, Vector2(1.3, 1.3))
	use(roof_row, roofing)
	roof(top, attic, size.z / 2.0 if is_hipped else 0.0)
	if has_chimney:
		use(Trim.Row.STONE, _STONE.lerp(wall, 0.3))
		block(top + size * Vector3(0.24, 0.0, -0.12), Vector3(0.8, attic.y + 0.8, 0.8))


func _add_terrace(size: Vector3) -> void:
	var top: Vector3 = Vector3.UP * size.y
	var parapet: Vector3 = Vector3(size.x + 0.3, 0.6, size.z + 0.3)
	use(Trim.Row.PLASTER, wall.lightened(0.2))
	walls(top, parapet)
	walls(top + Vector3.UP * parapet.y, parapet * Vector3(1.0, -1.0, 1.0))
	lid(top, parapet, false)
	use(Trim.Row.PLASTER, roofing)
	lid(top + Vector3.UP * 0.05, parapet)
	if tower > 0.0:
		dome(top, size.x * 0.42)
	elif storeys > 1:
		var room: Vector3 = Vector3(3.2, 2.5, 3.4)
		var foot: Vector3 = top - (size - room) * Vector3(0.48, 0.0, 0.48)
		use(Trim.Row.PLASTER, wall)
		block(foot, room)
		solid(foot, room)
		fit(door_fitting, foot + Vector3.BACK * room / 2.0, Vector3.BACK, Vector2(1.4, 2.1))


func _add_tower(foot: Vector3) -> void:
	var size: Vector3 = Vector3(5.5, tower, 5.5)
	var top: Vector3 = foot + Vector3.UP * tower
	use(wall_row, wall)
	walls(foot, size)
	solid(foot, size)
	fit(Trim.Fitting.GATE, foot + Vector3.BACK * size / 2.0, Vector3.BACK, Vector2(3.2, 4.0))
	for out: Vector3 in _SIDES:
		fit(Trim.Fitting.ARCH, top + out * size / 2.0 + Vector3.DOWN * 5.0, out, Vector2(3.4, 3.4))
		fit(Trim.Fitting.ARCH, top + out * size / 2.0 + Vector3.DOWN * 11.0, out, Vector2(1.4, 2.2))
	use(Trim.Row.STONE, wall.darkened(0.15))
	block(top + Vector3.DOWN * 6.0, Vector3(6.0, 0.5, 6.0))
	if pitch == 0.0:
		block(top, Vector3(6.0, 0.6, 6.0))
		use(Trim.Row.PLASTER, roofing)
		dome(top + Vector3.UP * 0.6, 2.5)
	else:
		use(roof_row, roofing)
		roof(top, Vector3(size.x, 11.0 * pitch * pitch, size.z), size.x)
