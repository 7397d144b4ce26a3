@tool
extends RefCounted
## Chooses the shader of the sea, the lakes and the rivers.

const _BY_RENDERER: Dictionary = {
	"gl_compatibility": PortolanSea.Quality.LOW, "mobile": PortolanSea.Quality.MEDIUM
}


## Gives [param material] the one of [param shaders] that the quality of [param sea] asks for. They
## go from low to high. A material with some other shader keeps it, and the sea may be null.
static func fit_shader(sea: PortolanSea, material: ShaderMaterial, shaders: Array[Shader]) -> void:
	var wanted: int = sea.quality if sea != null else PortolanSea.Quality.AUTOMATIC
	if wanted < PortolanSea.Quality.LOW or wanted > PortolanSea.Quality.HIGH:
		wanted = _BY_RENDERER.get(
			RenderingServer.get_current_rendering_method(), PortolanSea.Quality.HIGH
		)
	var shader: Shader = shaders[wanted - PortolanSea.Quality.LOW]
	if material.shader != shader and material.shader in shaders:
		material.shader = shader
