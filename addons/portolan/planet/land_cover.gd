@tool
extends RefCounted
## Fills in the uniforms of [code]canopy.gdshaderinc[/code].

## As many as the shader's two tables have room for. One camera needs only the first.
const _MAX_CLEARINGS: int = 12
const _MAX_MORE_CLEARINGS: int = 36
## How far a camera goes before the ports are chosen again.
const _NOTICEABLE_METRES: float = 1000.0
## The share of the ground that plants' discs cover at full density.
const _DISC_COVER: float = 0.48
## Crowns hide more ground from a low angle than from above.
const _SLANT: float = 1.6

## The scene positions that the ports were last chosen for.
var _eyes: PackedVector3Array = []


static func send_canopies(material: ShaderMaterial, map: PortolanMap) -> void:
	var flora: PortolanFlora = map.get_flora()
	var names: PackedStringArray = map.get_legend("biome")
	var canopies: PackedVector4Array = []
	var covers: PackedFloat32Array = []
	for biome: int in names.size():
		var mix: Array = Array(map.get_species_of(biome)).map(flora.species.get)
		canopies.append(_canopy(mix, flora.density.get(names[biome], 1.0)))
		covers.append(flora.cover.get(names[biome], 0.0))
	material.set_shader_parameter(&"portolan_canopies", canopies)
	material.set_shader_parameter(&"portolan_covers", covers)


## Makes the next [method send_clearings] send them even if no camera has moved.
func outdate() -> void:
	_eyes.clear()


## Sends those of the ports near each camera, unless they were sent from about the same places.
func send_clearings(materials: Array[ShaderMaterial], world: PortolanWorld) -> void:
	var eyes: PackedVector3Array = _eyes_of(world)
	if not _has_moved(eyes):
		return
	_eyes = eyes
	var clearings: PackedVector4Array = []
	for port: PortolanPort in _ports_near(eyes, world):
		var at: Vector3 = world.to_scene(port.x, 0.0, port.z)
		clearings.append(Vector4(at.x, at.z, port.inner_radius, port.outer_radius))
	var count: int = mini(clearings.size(), _MAX_CLEARINGS)
	var more: PackedVector4Array = clearings.slice(count)
	var more_count: int = more.size()
	clearings.resize(_MAX_CLEARINGS)
	more.resize(_MAX_MORE_CLEARINGS)
	for material: ShaderMaterial in materials:
		material.set_shader_parameter(&"portolan_clearing_count", count)
		material.set_shader_parameter(&"portolan_clearings", clearings)
		material.set_shader_parameter(&"portolan_more_clearing_count", more_count)
		material.set_shader_parameter(&"portolan_more_clearings", more)


func _has_moved(eyes: PackedVector3Array) -> bool:
	if eyes.size() != _eyes.size():
		return true
	for index: int in eyes.size():
		if eyes[index].distance_to(_eyes[index]) > _NOTICEABLE_METRES:
			return true
	return false


## The scene's zero stands in if there is no camera.
static func _eyes_of(world: PortolanWorld) -> PackedVector3Array:
	var eyes: PackedVector3Array = []
	for camera: Camera3D in world.get_cameras():
		if camera.global_position.is_finite():
			eyes.append(camera.global_position)
	return eyes if not eyes.is_empty() else PackedVector3Array([Vector3.ZERO])


## Every eye's nearest port comes before any eye's second, so that they share the room evenly.
static func _ports_near(eyes: PackedVector3Array, world: PortolanWorld) -> Array[PortolanPort]:
	var lists: Array[Array] = []
	for eye: Vector3 in eyes:
		var x: float = world.get_world_x(eye)
		lists.append(world.map.get_nearest_ports(x, world.get_world_z(eye), _MAX_CLEARINGS))
	var ports: Array[PortolanPort] = []
	for rank: int in lists[0].size():
		for nearest: Array in lists:
			if ports.size() < _MAX_CLEARINGS + _MAX_MORE_CLEARINGS and nearest[rank] not in ports:
				ports.append(nearest[rank])
	return ports


## The mean colour of some species' crowns, and the share of the ground that they hide.
static func _canopy(mix: Array, density: float) -> Vector4:
	var color: Color = Color.BLACK
	var crowns: float = 1e-9
	var discs: float = 1e-9
	for species: PortolanSpecies in mix:
		discs += species.share * PI * species.radius * species.radius
		var looks: PortolanImpostor = species.impostor
		if looks != null and species.mesh != null:
			var picture: Vector2 = PortolanImpostorBaker._get_picture_size(looks, 1)
			var crown: float = species.share * picture.x * picture.y * looks.mean_color.a
			color += looks.mean_color * crown
			crowns += crown
	color /= crowns
	var hidden: float = 1.0 - exp(-_SLANT * _DISC_COVER * density * crowns / discs)
	return Vector4(color.r, color.g, color.b, hidden)
