class_name Offer
extends HBoxContainer
## A row of a shop: what is on offer, and up to two buttons.

signal first_pressed
signal second_pressed


func describe(title: String, note: String, is_stressed: bool = false) -> void:
	(%Title as Label).text = title
	(%Note as Label).text = note
	(%Note as Label).theme_type_variation = &"Stressed" if is_stressed else &"Quiet"


## A button with no text is hidden.
func set_button(index: int, text: String, is_enabled: bool) -> void:
	var button: Button = [%First, %Second][index]
	button.text = text
	button.visible = not text.is_empty()
	button.disabled = not is_enabled


func _on_first_pressed() -> void:
	first_pressed.emit()


func _on_second_pressed() -> void:
	second_pressed.emit()
