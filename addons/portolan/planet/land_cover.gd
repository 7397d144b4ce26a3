@tool
extends RefCounted
## Fills in the uniforms of [code]canopy.gdshaderinc[/code].

## As many as the shader has room for.
const _MAX_CLEARINGS: int = 12
## The share of the ground that plants' discs cover at full density.
const _DISC_COVER: float = 0.48
## Crowns hide more ground from a low angle than from above.
const _SLANT: float = 1.6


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


static func send_clearings(material: ShaderMaterial, world: PortolanWorld) -> void:
	var x: float = world.get_world_x(Vector3.ZERO)
	var z: float = world.get_world_z(Vector3.ZERO)
	var clearings: PackedVector4Array = []
	for port: PortolanPort in world.map.get_nearest_ports(x, z, _MAX_CLEARINGS):
		var at: Vector3 = world.to_scene(port.x, 0.0, port.z)
		clearings.append(Vector4(at.x, at.z, port.inner_radius, port.outer_radius))
	material.set_shader_parameter(&"portolan_clearing_count", clearings.size())
	clearings.resize(_MAX_CLEARINGS)
	material.set_shader_parameter(&"portolan_clearings", clearings)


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
