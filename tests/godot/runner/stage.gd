class_name Stage
extends Node3D
## The ready-made world and a camera, as a new user would set them up.

## In cells, on the planet of seed 0. Rainforest stretches east from there.
const RAINFOREST_COAST := Vector2(226, 132)
## A world position there: a wooded hillside, about 700 m up.
const WOOD := Vector2(216_998, 186_820)

var world: PortolanWorld = preload("res://addons/portolan/world.tscn").instantiate()
var camera := Camera3D.new()
var sea: PortolanSea = world.get_node("Sea")
var sky: PortolanSky = world.get_node("Sky")


static func seeded(seed_value: int) -> PortolanSettings:
	var settings := PortolanSettings.new()
	settings.seed = seed_value
	return settings


static func earth() -> PortolanSettings:
	var settings := PortolanSettings.new()
	var tests := ProjectSettings.globalize_path("res://")
	settings.heightmap_path = tests.path_join("../../godot_project/earth/earth_1024x512.png")
	settings.heightmap_min = -11000
	settings.heightmap_max = 54535
	return settings


func _init() -> void:
	world.draws_headless = true
	camera.fov = 55
	camera.near = 0.5
	add_child(world)
	add_child(camera)


func settle() -> void:
	await get_tree().process_frame
	while not world.is_settled():
		await get_tree().process_frame


## Puts the camera `height` above the ground or the sea, at a place given in cells.
func look_from(cell: Vector2, height: float, heading_degrees: float, pitch_degrees: float) -> void:
	var at := cell * world.map.get_cell_size()
	world.teleport(camera, at.x, maxf(world.map.get_height(at.x, at.y), 0) + height, at.y)
	camera.rotation_degrees = Vector3(pitch_degrees, -heading_degrees, 0)


## Looks toward a port from `behind` metres seaward of its berth.
func look_from_berth(port: PortolanPort, behind: float, height: float, pitch: float) -> void:
	var berth := Vector2(port.berth_x, port.berth_z)
	var way := world.map.get_offset(berth, Vector2(port.x, port.z)).normalized()
	var cell := (berth - way * behind) / world.map.get_cell_size()
	look_from(cell, height, rad_to_deg(atan2(way.x, -way.y)), pitch)


## Holds the wind at that speed, toward that many radians from east.
func blow(speed: float, direction: float) -> void:
	sea.follows_weather = false
	sea.waves.set_wind(Vector2.from_angle(direction) * speed)


## Software drivers take seconds for a frame.
func stop_drawing() -> void:
	get_viewport().disable_3d = true
	RenderingServer.render_loop_enabled = false


## Draws nothing until the world is settled.
func draw_settled() -> void:
	stop_drawing()
	await settle()
	get_viewport().disable_3d = false
	RenderingServer.render_loop_enabled = true
	await RenderingServer.frame_post_draw
