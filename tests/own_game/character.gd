extends CharacterBody3D
## An ordinary character, which knows nothing of the planet.

var speed := 0.0


func _physics_process(delta: float) -> void:
	var ahead := -basis.z * speed
	velocity = Vector3(ahead.x, velocity.y, ahead.z) + get_gravity() * delta
	move_and_slide()
