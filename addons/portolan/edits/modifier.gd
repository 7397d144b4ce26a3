@tool
@icon("../icons/modifier_3d.svg")
class_name PortolanModifier
extends Node3D
## An edit of the ground and the plants that follows this node, in the editor and in the game.
##
## At first it levels a disc to its own height and clears the plants there, so put it under a
## building. With a [Path3D] it makes a road. It follows the node's position, its turn about y, and
## its scale in x and z. Modifiers apply after [member PortolanWorld.edits], and are not among them.

## What a modifier does to the ground's shape.
enum Operation {
	KEEP,  ## Leaves it as it is.
	LEVEL,  ## Brings it to the node's own height.
	RAISE,  ## Adds [member raise_height] to it.
	HOLE,  ## Takes it out of drawing and collision.
}

## The outline within which a modifier has its full effect.
enum Shape {
	DISC,  ## A disc of [member radius].
	RECTANGLE,  ## A rectangle of [member size].
	POLYGON,  ## The corners in [member polygon].
}

const Follower: GDScript = preload("follower.gd")
const Placement: GDScript = preload("placement.gd")
const _SETUP: GDScript = preload("../planet/setup.gd")
const _FOOTPRINT: GDScript = preload("footprint.gd")
const _SURFACES: String = (
	"None:-1,Dirt:0,Rock:1,Sand:2,Paving:3,"
	+ "Custom 1:4,Custom 2:5,Custom 3:6,Custom 4:7,Custom 5:8,Custom 6:9"
)
const _TRIANGLE: PackedVector2Array = [Vector2(-8, 8), Vector2(0, -8), Vector2(8, 8)]
const _MAX_METRES: float = 4096.0
const _MAX_ROAD_METRES: float = 256.0

## Turn it off to have the ground as it would be without this node.
@export var enabled: bool = true:
	set(value):
		enabled = value
		_outdate()

## Where modifiers overlap, the one of higher priority is applied later, and so prevails.
@export var priority: int = 0:
	set(value):
		priority = value
		_outdate()

## The curve to lay a road along. If it is null, a [Path3D] that is this node's parent or child is
## used. A road is always levelled from side to side, cleared and painted.
@export var path: Path3D:
	set(value):
		path = value
		_outdate()

## What it does to the ground's shape.
@export var operation: Operation = Operation.LEVEL:
	set(value):
		operation = value if _fits("operation", value, 0, Operation.HOLE) else operation
		_outdate_inspector()

## How far [constant RAISE] lifts the ground. A negative height digs.
@export_range(-50.0, 50.0, 0.01, "or_less", "or_greater", "suffix:m") var raise_height: float = 2.0:
	set(value):
		if _fits("raise_height", value, -_MAX_METRES, _MAX_METRES):
			raise_height = value
		_outdate()

## Whether it removes the plants in its shape, and thins those in the falloff.
@export var clears_plants: bool = true:
	set(value):
		clears_plants = value
		_outdate()

## Whether it covers its shape with [member surface].
@export var paints_surface: bool = false:
	set(value):
		paints_surface = value
		_outdate_inspector()

## One of the [code]SURFACE_[/code] constants of [PortolanEdits].
@export_custom(PROPERTY_HINT_ENUM, _SURFACES) var surface: int = PortolanEdits.SURFACE_DIRT:
	set(value):
		if _fits("surface", value, PortolanEdits.SURFACE_NONE, PortolanEdits.SURFACE_MAX - 1):
			surface = value
		_outdate()

## The kind of outline.
@export var shape: Shape = Shape.DISC:
	set(value):
		shape = value if _fits("shape", value, 0, Shape.POLYGON) else shape
		_outdate_inspector()

## The disc's radius.
@export_range(0.0, 100.0, 0.01, "or_greater", "suffix:m") var radius: float = 8.0:
	set(value):
		radius = value if _fits("radius", value, 0.0, _MAX_METRES) else radius
		_outdate()

## The rectangle's size along the node's x and z.
@export_custom(PROPERTY_HINT_NONE, "suffix:m") var size: Vector2 = Vector2(16.0, 16.0):
	set(value):
		if _fits("size", value.x, 0.0, _MAX_METRES) and _fits("size", value.y, 0.0, _MAX_METRES):
			size = value
		_outdate()

## From 3 to 256 corners, along the node's x and z. Assign the whole array to change it.
@export var polygon: PackedVector2Array = _TRIANGLE:
	set(value):
		polygon = value.duplicate()
		_outdate()

## The road's width, which no node's scale changes.
@export_range(0.0, 32.0, 0.01, "or_greater", "suffix:m") var width: float = 4.0:
	set(value):
		width = value if _fits("width", value, 0.0, _MAX_ROAD_METRES) else width
		_outdate()

## The road is cut and filled to be no steeper than this.
@export_range(0.0, 89.0, 0.1, "degrees") var max_slope: float = 15.0:
	set(value):
		max_slope = value if _fits("max_slope", value, 0.0, 89.0) else max_slope
		_outdate()

## Whether the road takes its heights from the ground. Otherwise it takes them from the curve.
@export var follows_ground: bool = true:
	set(value):
		follows_ground = value
		_outdate()

## The width of the blend outside the shape, whatever the scale. A road's is at most 256 m.
@export_range(0.0, 100.0, 0.01, "or_greater", "suffix:m") var falloff: float = 6.0:
	set(value):
		falloff = value if _fits("falloff", value, 0.0, _MAX_METRES) else falloff
		_outdate()

var _follower: Follower = Follower.new(self)


func _init() -> void:
	# Otherwise all would share the constant's array.
	polygon = polygon


func _notification(what: int) -> void:
	# Not `_ready` and its like, which a script that extends this one would replace.
	match what:
		NOTIFICATION_READY:
			set_notify_transform(true)
			_follower.start()
		NOTIFICATION_EXIT_TREE:
			request_ready()
			_follower.stop()
		NOTIFICATION_TRANSFORM_CHANGED, NOTIFICATION_CHILD_ORDER_CHANGED:
			_outdate()


func _validate_property(property: Dictionary) -> void:
	if not _is_relevant(property.name):
		property.usage &= ~PROPERTY_USAGE_EDITOR


func _get_configuration_warnings() -> PackedStringArray:
	return _SETUP.warnings(self, _follower.problem)


## The [Path3D] that it lays a road along, or null if it has a shape of its own.
func get_road() -> Path3D:
	if is_instance_valid(path):
		return path
	for node: Node in [get_parent()] + get_children():
		if node is Path3D:
			return node
	return null


func _is_relevant(property: StringName) -> bool:
	var is_road: bool = get_road() != null
	var relevance: Dictionary[StringName, bool] = {
		&"operation": not is_road,
		&"raise_height": not is_road and operation == Operation.RAISE,
		&"clears_plants": not is_road,
		&"paints_surface": not is_road,
		&"surface": is_road or paints_surface,
		&"shape": not is_road,
		&"radius": not is_road and shape == Shape.DISC,
		&"size": not is_road and shape == Shape.RECTANGLE,
		&"polygon": not is_road and shape == Shape.POLYGON,
		&"width": is_road,
		&"max_slope": is_road,
		&"follows_ground": is_road,
	}
	return relevance.get(property, true)


func _get_shape_problem() -> String:
	var road: Path3D = get_road()
	if road == null:
		var is_whole: bool = shape != Shape.POLYGON or polygon.size() >= 3
		return "" if is_whole else "does nothing until its polygon has 3 corners"
	if not road.is_inside_tree() or road.curve == null or road.curve.point_count < 2:
		return "makes no road until its Path3D is in the scene and has a curve of 2 points"
	if falloff > _MAX_ROAD_METRES:
		return "makes no road until its falloff is at most %d m" % _MAX_ROAD_METRES
	return ""


# In the node's own x and z.
func _get_corners() -> PackedVector2Array:
	if shape == Shape.DISC:
		return _FOOTPRINT.ellipse(radius)
	return _FOOTPRINT.rectangle(size) if shape == Shape.RECTANGLE else polygon


# Null if the library has refused a value, and logged why.
func _make_edits(at: Placement) -> PortolanEdits:
	var edits: PortolanEdits = PortolanEdits.new()
	var ids: PackedInt64Array = []
	if get_road() != null:
		var line: PackedVector3Array = _FOOTPRINT.road(get_road().curve, at.basis, at.height)
		ids = [edits.lay_path(at.x, at.z, line, width, max_slope, falloff, surface, follows_ground)]
		return null if -1 in ids else edits
	var area: PortolanArea = _make_area(at)
	if area == null:
		return null
	match operation:
		Operation.LEVEL:
			ids.append(edits.level_area(area, at.height, falloff))
		Operation.RAISE:
			ids.append(edits.raise_area(area, raise_height, falloff))
		Operation.HOLE:
			ids.append(edits.cut_hole_area(area))
	if paints_surface:
		ids.append(edits.paint_area(area, surface, falloff))
	if clears_plants:
		ids.append(edits.clear_plants_area(area, falloff))
	return null if -1 in ids else edits


func _make_area(at: Placement) -> PortolanArea:
	var flat: Transform2D = _FOOTPRINT.flatten(at.basis)
	if shape == Shape.DISC and is_equal_approx(flat.x.length(), flat.y.length()):
		return PortolanArea.disc(at.x, at.z, radius * flat.x.length())
	return PortolanArea.polygon(at.x, at.z, flat * _get_corners())


func _outdate() -> void:
	_follower.outdate()


func _outdate_inspector() -> void:
	notify_property_list_changed()
	_outdate()


static func _fits(property: String, value: float, least: float, most: float) -> bool:
	if value >= least and value <= most:
		return true
	var values: Array = [property, value, least, most]
	push_error("PortolanModifier: %s cannot be %s; it must be from %d to %d" % values)
	return false
