@tool
@icon("../icons/horizon_3d.svg")
class_name PortolanHorizonMask
extends Node3D
## Veils all that is below the horizon of an eye at this node, for games that are seen from above.
## Put it at a ship's masthead. It reads the depth buffer.

const _SETUP: GDScript = preload("../planet/setup.gd")
const _EVERYWHERE: AABB = AABB(Vector3.ONE * -1e6, Vector3.ONE * 2e6)

## The veil. Its alpha is how much it hides.
@export var color: Color = Color(0.07, 0.1, 0.15)
## The width of its edge.
@export_range(0.0, 2000.0, 1.0, "suffix:m") var softness: float = 150.0
## The world whose curvature makes the horizon. Null means that of the scene's sea.
@export var world: PortolanWorld

var _material: ShaderMaterial = ShaderMaterial.new()


func _init() -> void:
	_material.shader = preload("horizon_mask.gdshader")
	_material.render_priority = Material.RENDER_PRIORITY_MAX
	var screen: MeshInstance3D = MeshInstance3D.new()
	screen.mesh = QuadMesh.new()
	# In the editor it would veil the scene.
	screen.visible = not Engine.is_editor_hint()
	screen.material_override = _material
	screen.custom_aabb = _EVERYWHERE
	screen.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	add_child(screen, false, Node.INTERNAL_MODE_BACK)


func _ready() -> void:
	set_process(not Engine.is_editor_hint())


func _process(_delta: float) -> void:
	var planet: PortolanWorld = world
	if not is_instance_valid(planet):
		planet = _SETUP.world_above(PortolanSea.find(self))
	var sink: float = planet.get_sink() if planet != null else 0.0
	var horizon: float = planet.get_horizon_distance(global_position.y) if sink > 0.0 else 1e9
	_material.set_shader_parameter(&"portolan_sink", sink)
	_material.set_shader_parameter(&"horizon", horizon)
	_material.set_shader_parameter(&"color", color)
	_material.set_shader_parameter(&"softness", maxf(softness, 0.01))


func _get_configuration_warnings() -> PackedStringArray:
	var is_flat: bool = world != null and world.curvature <= 0.0
	return _SETUP.warnings(
		self, "veils nothing while its world's curvature is 0" if is_flat else ""
	)
