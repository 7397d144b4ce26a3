@tool
extends RefCounted
## Copies meshes, and replaces their ordinary materials with one shader's, so that they can follow
## the planet. Colours, textures and alpha carry over. A [ShaderMaterial] is kept.

## Every shader material that the copies use.
var materials: Array[ShaderMaterial] = []

var _template: ShaderMaterial
var _replacements: Dictionary[Material, ShaderMaterial] = {}
var _plain: Material = StandardMaterial3D.new()


## The template's shader includes [code]albedo.gdshaderinc[/code].
func _init(template: ShaderMaterial) -> void:
	_template = template


func copy(mesh: Mesh) -> ArrayMesh:
	var result: ArrayMesh = ArrayMesh.new()
	for surface: int in mesh.get_surface_count():
		append(result, mesh, surface, mesh.surface_get_material(surface), Transform3D.IDENTITY)
	return result


## Each vertex gets the height of [param mesh] as its UV2.
func append(to: ArrayMesh, mesh: Mesh, surface: int, material: Material, at: Transform3D) -> void:
	var is_flat: bool = mesh is ArrayMesh and _has_no_triangles(mesh, surface)
	if is_flat or to.get_surface_count() == RenderingServer.MAX_MESH_SURFACES:
		return
	var tool: SurfaceTool = SurfaceTool.new()
	tool.append_from(mesh, surface, at)
	var arrays: Array = tool.commit_to_arrays()
	var heights: PackedVector2Array = []
	heights.resize(arrays[Mesh.ARRAY_VERTEX].size())
	heights.fill(Vector2(mesh.get_aabb().end.y, 0.0))
	arrays[Mesh.ARRAY_TEX_UV2] = heights
	for unused: int in range(Mesh.ARRAY_CUSTOM0, Mesh.ARRAY_INDEX):
		arrays[unused] = null
	to.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	to.surface_set_material(to.get_surface_count() - 1, _replace(material if material else _plain))


static func _has_no_triangles(mesh: ArrayMesh, surface: int) -> bool:
	return mesh.surface_get_primitive_type(surface) != Mesh.PRIMITIVE_TRIANGLES


func _replace(material: Material) -> ShaderMaterial:
	if material not in _replacements:
		var replacement: ShaderMaterial = (
			(material if material is ShaderMaterial else _template).duplicate()
		)
		if material is BaseMaterial3D:
			_carry_over(material, replacement)
		_replacements[material] = replacement
		materials.append(replacement)
	return _replacements[material]


static func _carry_over(from: BaseMaterial3D, to: ShaderMaterial) -> void:
	var is_opaque: bool = from.transparency == BaseMaterial3D.TRANSPARENCY_DISABLED
	var scale: Vector3 = from.uv1_scale
	var values: Dictionary[StringName, Variant] = {
		&"albedo": from.albedo_color,
		&"albedo_texture": from.albedo_texture,
		&"uv_scale_and_offset": Vector4(scale.x, scale.y, from.uv1_offset.x, from.uv1_offset.y),
		&"vertex_colors": int(from.vertex_color_use_as_albedo) << int(from.vertex_color_is_srgb),
		&"alpha_cut": 0.0 if is_opaque else from.alpha_scissor_threshold,
		&"roughness": from.roughness,
		&"specular": from.metallic_specular,
	}
	for parameter: StringName in values:
		to.set_shader_parameter(parameter, values[parameter])
