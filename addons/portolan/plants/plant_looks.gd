@tool
extends RefCounted
## The meshes and materials that draw one list of species.

const PropMeshes: GDScript = preload("../planet/prop_meshes.gd")
## As many as the shader has room for.
const _MAX_SPECIES: int = 128
const _MESH_SHADER: Shader = preload("plant_mesh.gdshader")
const _IMPOSTOR_SHADER: Shader = preload("impostor.gdshader")
## Each shader, and the same with a sway that has motion vectors.
const _SHADERS: Dictionary[Shader, Shader] = {
	_MESH_SHADER: preload("plant_mesh_temporal.gdshader"),
	_IMPOSTOR_SHADER: preload("impostor_temporal.gdshader"),
}

## For each species, its mesh or null.
var meshes: Array[Mesh] = []
## For each species, a box around its largest plant.
var boxes: Array[AABB] = []
## Draws every species' impostor.
var quad: QuadMesh = QuadMesh.new()
## A box around the largest plant of all.
var largest: AABB
var materials: Array[ShaderMaterial] = []

var _is_temporal: bool = false


func _init(all_species: Array[PortolanSpecies]) -> void:
	var props: PropMeshes = PropMeshes.new(_new_material(_MESH_SHADER))
	for species: PortolanSpecies in all_species:
		meshes.append(props.copy(species.mesh) if species.mesh != null else null)
		var box: AABB = species.mesh.get_aabb() if species.mesh != null else AABB()
		var corner: Vector3 = box.position.abs().max(box.end.abs()) * species.size_range.y
		var reach: float = Vector2(corner.x, corner.z).length()
		boxes.append(AABB(Vector3(-reach, -reach, -reach), Vector3(reach, reach, reach) * 2.0))
		boxes[-1] = boxes[-1].expand(Vector3.UP * corner.y)
		largest = largest.merge(boxes[-1])
	quad.material = _impostor_material(all_species)
	materials = props.materials.duplicate()
	materials.append(quad.material)


## A material with a shader of its own keeps that.
func set_temporal(is_temporal: bool) -> void:
	if is_temporal == _is_temporal:
		return
	_is_temporal = is_temporal
	for material: ShaderMaterial in materials:
		var shader: Shader = material.shader
		var other: Variant = _SHADERS.get(shader) if is_temporal else _SHADERS.find_key(shader)
		if other != null:
			material.shader = other


static func lacks_impostor(species: PortolanSpecies) -> bool:
	var impostor: PortolanImpostor = species.impostor
	return (
		impostor == null
		or not _is_usable(impostor.colors, Image.FORMAT_RGBA8)
		or not _is_usable(impostor.normals, Image.FORMAT_RGB8)
	)


static func _is_usable(image: Image, format: Image.Format) -> bool:
	return (
		image != null
		and image.get_size() == PortolanImpostorBaker.IMAGE_SIZE
		and image.get_format() == format
		and image.has_mipmaps()
	)


static func _new_material(shader: Shader) -> ShaderMaterial:
	var material: ShaderMaterial = ShaderMaterial.new()
	material.shader = shader
	material.set_shader_parameter(&"noise", preload("../planet/noise.tres"))
	return material


static func _impostor_material(all_species: Array[PortolanSpecies]) -> ShaderMaterial:
	var material: ShaderMaterial = _new_material(_IMPOSTOR_SHADER)
	var drawn: Array[PortolanSpecies] = all_species.filter(
		func(it: PortolanSpecies) -> bool: return it.mesh != null and not lacks_impostor(it)
	)
	if drawn.is_empty():
		return material
	var sizes: PackedVector2Array = []
	var images: Dictionary[StringName, Array] = {&"colors": [], &"normals": []}
	for species: PortolanSpecies in all_species:
		var impostor: PortolanImpostor = (species if species in drawn else drawn[0]).impostor
		sizes.append(Vector2(impostor.radius, impostor.height) * int(species in drawn))
		images[&"colors"].append(impostor.colors)
		images[&"normals"].append(impostor.normals)
	sizes.resize(_MAX_SPECIES)
	material.set_shader_parameter(&"sizes", sizes)
	for parameter: StringName in images:
		var textures: Texture2DArray = Texture2DArray.new()
		textures.create_from_images(images[parameter])
		material.set_shader_parameter(parameter, textures)
	return material
