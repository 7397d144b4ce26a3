extends Node3D
## One player runs 10 km while another stays in a far port. Twenty townsfolk and hermits wander, and
## castles stand along the way. Nothing here sets Portolan up beyond the scene's two nodes.

const RUN := 10_000.0
## Metres that feet may be under the ground, and above it. On a slope, a capsule stands on its side.
const CLEARANCE := Vector2(-0.15, 2.5)
const TICKS_PER_CHECK := 4
const PATIENCE_TICKS := 60_000

## A world position on open land, with land to the east of it.
var _start: Vector2
var _random := RandomNumberGenerator.new()
var _characters := []
var _castles := []
## For each character, for how many checks it has been off the floor.
var _airborne := {}

@onready var _world: PortolanWorld = $World


func _ready() -> void:
	_random.seed = 1
	set_physics_process(false)
	await _world.map_ready
	_start = _find_plain()
	_populate()
	await _world.prepare_destination(_start.x, _start.y).ready
	set_physics_process(true)
	%FirstPlayer.speed = 45
	while _run_so_far() < RUN and Engine.get_physics_frames() < PATIENCE_TICKS:
		await get_tree().physics_frame
	%FirstPlayer.speed = 0
	_expect(_run_so_far() >= RUN, "the player is stuck after %d m" % _run_so_far())
	for castle in _castles:
		var gap: float = castle.global_position.y - _world.get_ground_height(castle.global_position)
		_expect(absf(gap) < 0.05, "a castle is %.2f m above the ground" % gap)
	_finish()


func _physics_process(_delta: float) -> void:
	if Engine.get_physics_frames() % TICKS_PER_CHECK != 0:
		return
	for character in _characters.slice(2):
		character.rotate_y(_random.randfn(0, 0.1))
	for character in _characters:
		var gap: float = character.position.y - _world.get_ground_height(character.position)
		_airborne[character] = 0 if character.is_on_floor() else _airborne.get(character, 0) + 1
		var is_on_ground := _stands_on_ground(character)
		_expect(gap > CLEARANCE.x, "%s has sunk by %.2f m" % [character.name, -gap])
		_expect(
			gap < CLEARANCE.y or not is_on_ground, "%s floats by %.2f m" % [character.name, gap]
		)
		_expect(_airborne[character] < 150, "%s has found no floor" % character.name)


func _stands_on_ground(character: CharacterBody3D) -> bool:
	var contact := character.get_last_slide_collision()
	return character.is_on_floor() and contact != null and contact.get_collider() == _world


func _find_plain() -> Vector2:
	for port in _world.map.get_ports():
		var is_open := func(way):
			var biome := _world.map.get_biome(port.x + way, port.z)
			var height := _world.map.get_height(port.x + way, port.z + 150)
			return (
				height > 2
				and height < 500
				and "forest" not in _world.map.get_legend("biome")[biome]
			)
		if range(1000, 16_000, 500).all(is_open):
			return Vector2(port.x + 1000, port.z)
	return Vector2.INF


func _populate() -> void:
	_put(%FirstPlayer, _start)
	%FirstPlayer.rotation.y = -PI / 2
	var is_far := func(port): return _start.distance_to(Vector2(port.x, port.z)) > 50_000
	var ports := _world.map.get_nearest_ports(_start.x, _start.y, 64).filter(is_far)
	_put(%SecondPlayer, _lane_of(ports[0]))
	for index in 20:
		var character: Node3D = load("res://character.tscn").instantiate()
		add_child(character, true)
		character.speed = 1.5
		var wild := _start + Vector2(index * 700, _random.randf_range(-3000, 3000))
		_put(character, _lane_of(ports[index % 3]) if index < 10 else wild)
	for index in 8:
		var anchor := PortolanAnchor.new()
		anchor.x = _start.x + index * 2000
		anchor.z = _start.y + 150
		anchor.add_child(load("res://castle.glb").instantiate())
		add_child(anchor)
		_castles.append(anchor)


func _lane_of(port: PortolanPort) -> Vector2:
	var lanes := _world.map.get_town(port).get_lanes()
	return Vector2(port.x, port.z) + lanes[_random.randi() % lanes.size()]


func _put(character: Node3D, at: Vector2) -> void:
	_world.teleport(character, at.x, _world.get_ground_height_at(at.x, at.y) + 0.5, at.y)
	_characters.append(character)


func _run_so_far() -> float:
	return _world.get_world_x(%FirstPlayer.position) - _start.x


func _expect(condition: bool, problem: String) -> void:
	if not condition:
		push_error(problem)
		set_physics_process(false)
		get_tree().quit(1)


func _finish() -> void:
	print("Ran to the end")
	get_tree().quit()
