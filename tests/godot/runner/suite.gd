class_name Suite
extends Node
## A file of tests. Each method named `test_...` runs on a new instance, which is then freed with
## all that the test added to it.

const PATIENCE_SECONDS := 120
## The library's classes that no user meets.
const INTERNAL_CLASSES := [
	"PortolanErrorWatch", "PortolanExportHook", "PortolanReloadWatch", "PortolanTicker"
]

static var _maps := {}

var errors: ErrorLog
var failures: Array[String] = []
var check_count := 0


## A default world of that seed, made once.
static func planet(seed_value := 0) -> PortolanMap:
	if seed_value not in _maps:
		_maps[seed_value] = PortolanMap.generate(Stage.seeded(seed_value))
	return _maps[seed_value]


static func forget_planets() -> void:
	_maps.clear()


static func small(seed_value := 0) -> PortolanSettings:
	var settings := Stage.seeded(seed_value)
	settings.map_size = Vector2i(67, 33)
	settings.port_count = 16
	return settings


func check(condition: bool, claim: String) -> void:
	check_count += 1
	if not condition:
		failures.append("not so: " + claim)


func check_equal(actual, expected, subject: String) -> void:
	check(
		actual == expected,
		"%s is %s (it is %.200s)" % [subject, str(expected).left(200), str(actual)]
	)


func check_near(actual: float, expected: float, tolerance: float, subject: String) -> void:
	var claim := "%s is within %s of %s (it is %s)" % [subject, tolerance, expected, actual]
	check(absf(actual - expected) <= tolerance, claim)


## Checks that an error with `part` in it was logged, and excuses it.
func check_error(part: String) -> void:
	check(errors.take(part), "an error says: " + part)
	print("expected error: ", part)


func frames(count: int) -> void:
	for frame in count:
		await get_tree().process_frame
		await queryable()


## Physics on its own thread answers queries only within a tick.
func queryable() -> void:
	if ProjectSettings.get_setting("physics/3d/run_on_separate_thread"):
		await get_tree().physics_frame


## It also puts off what it is told within a tick, such as a new body, until it is asked something.
func flush_physics() -> void:
	PhysicsServer3D.space_is_active(get_viewport().find_world_3d().space)


func ticks(count: int) -> void:
	for tick in count:
		await get_tree().physics_frame


func until(condition: Callable, claim: String) -> void:
	var slowness := maxi(OS.get_environment("PORTOLAN_TEST_SLOWNESS").to_int(), 1)
	var deadline := Time.get_ticks_msec() + PATIENCE_SECONDS * slowness * 1000
	while not condition.call() and Time.get_ticks_msec() < deadline:
		await frames(1)
	check(condition.call(), claim)


func settle(world: PortolanWorld) -> void:
	await until(world.is_settled, "the world settles")


## The ready-made world with `map` and a camera, settled.
func stage_with(map: PortolanMap) -> Stage:
	var stage := Stage.new()
	stage.world.map = map
	add_child(stage)
	await settle(stage.world)
	return stage


## The height at which a ray from above meets the ground's collision, or NAN.
func ray_height(world: PortolanWorld, at: Vector3, from := 3000.0) -> float:
	var ray := PhysicsRayQueryParameters3D.create(
		Vector3(at.x, from, at.z), Vector3(at.x, -4000, at.z)
	)
	var hit := world.get_world_3d().direct_space_state.intersect_ray(ray)
	return hit.position.y if hit and hit.collider == world else NAN
