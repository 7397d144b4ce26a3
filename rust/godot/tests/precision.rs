//! Enters the library from a mock of a Godot that has the other precision.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::Mutex;

use godot::builtin::real;
use portolan as _;

const IS_GODOT_DOUBLE: bool = size_of::<real>() == size_of::<f32>();

static ERRORS: Mutex<Vec<String>> = Mutex::new(Vec::new());

type Find = unsafe extern "C" fn(*const c_char) -> *const c_void;

unsafe extern "C" {
    fn portolan_init(find: Find, library: *mut c_void, initialization: *mut c_void) -> u8;
}

unsafe extern "C" fn find(name: *const c_char) -> *const c_void {
    match unsafe { CStr::from_ptr(name) }.to_bytes() {
        b"variant_get_ptr_constructor" => get_constructor as _,
        b"print_error" => print_error as _,
        _ => ptr::null(),
    }
}

extern "C" fn get_constructor(_type: i32, _index: i32) -> *const c_void {
    construct_vector2 as _
}

unsafe extern "C" fn construct_vector2(vector: *mut u8, _arguments: *const c_void) {
    let size = if IS_GODOT_DOUBLE { size_of::<[f64; 2]>() } else { size_of::<[f32; 2]>() };
    unsafe { vector.write_bytes(0, size) }
}

unsafe extern "C" fn print_error(
    text: *const c_char,
    _function: *const c_char,
    _file: *const c_char,
    _line: i32,
    _notifies_editor: u8,
) {
    ERRORS.lock().unwrap().push(unsafe { CStr::from_ptr(text) }.to_string_lossy().into());
}

#[test]
fn godot_of_the_other_precision_is_refused_with_one_message() {
    assert_eq!(unsafe { portolan_init(find, ptr::null_mut(), ptr::null_mut()) }, 0);
    let errors = ERRORS.lock().unwrap();
    let cause = if IS_GODOT_DOUBLE { "Godot has double" } else { "Godot has single" };
    assert_eq!(errors.len(), 1, "{errors:?}");
    assert!(errors[0].contains(cause) && errors[0].contains("cargo xtask build"), "{errors:?}");
}
