extends CompositorEffect
## Reads back the motion vectors and the depths of the opaque things in each frame of Forward+.

const SHADER := """
#version 450
layout(local_size_x = 1) in;
layout(binding = 0) uniform sampler2D velocity;
layout(binding = 1) uniform sampler2D depth;
layout(binding = 2, std430) writeonly buffer Out { vec4 pixels[]; };
void main() {
	ivec2 at = ivec2(gl_GlobalInvocationID.xy);
	vec4 pixel = vec4(texelFetch(velocity, at, 0).xy, texelFetch(depth, at, 0).r, 0.0);
	pixels[at.y * int(gl_NumWorkGroups.x) + at.x] = pixel;
}
"""

## Row by row: the way to where it was in the last frame, in shares of the screen, and its depth.
var pixels: PackedVector4Array

var _device := RenderingServer.get_rendering_device()
var _shader: RID


func _init() -> void:
	effect_callback_type = EFFECT_CALLBACK_TYPE_PRE_TRANSPARENT
	var source := RDShaderSource.new()
	source.source_compute = SHADER
	_shader = _device.shader_create_from_spirv(_device.shader_compile_spirv_from_source(source))


func _notification(what: int) -> void:
	if what == NOTIFICATION_PREDELETE:
		_device.free_rid(_shader)


func _render_callback(_type: int, data: RenderData) -> void:
	var buffers: RenderSceneBuffersRD = data.get_render_scene_buffers()
	var size := buffers.get_internal_size()
	var sampler := _device.sampler_create(RDSamplerState.new())
	var out := _device.storage_buffer_create(16 * size.x * size.y)
	var pipeline := _device.compute_pipeline_create(_shader)
	var inputs := [[sampler, buffers.get_velocity_layer(0)], [sampler, buffers.get_depth_layer(0)]]
	var uniforms: Array[RDUniform] = []
	for ids in inputs + [[out]]:
		var uniform := RDUniform.new()
		uniform.binding = uniforms.size()
		uniform.uniform_type = (
			RenderingDevice.UNIFORM_TYPE_SAMPLER_WITH_TEXTURE
			if ids in inputs
			else RenderingDevice.UNIFORM_TYPE_STORAGE_BUFFER
		)
		ids.map(uniform.add_id)
		uniforms.append(uniform)
	var list := _device.compute_list_begin()
	_device.compute_list_bind_compute_pipeline(list, pipeline)
	_device.compute_list_bind_uniform_set(list, _device.uniform_set_create(uniforms, _shader, 0), 0)
	_device.compute_list_dispatch(list, size.x, size.y, 1)
	_device.compute_list_end()
	pixels = _device.buffer_get_data(out).to_vector4_array()
	[pipeline, out, sampler].map(_device.free_rid)
