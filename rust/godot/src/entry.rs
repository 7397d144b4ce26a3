//! Where Godot enters the library.

use std::ffi::CStr;
use std::mem::transmute;
use std::ptr;

use godot::prelude::*;
use godot::sys;

const REFUSAL: &CStr = if size_of::<real>() == size_of::<f32>() {
    c"Portolan cannot run: this Godot has double precision, and this library was built for single \
    precision. Build it with `cargo xtask build --double`, or use an ordinary Godot."
} else {
    c"Portolan cannot run: this Godot has single precision, and this library was built for double \
    precision. Build it with `cargo xtask build`, without `--double`."
};

struct Portolan;

// SAFETY: this is the library's only extension, and it keeps no Godot value past unloading.
#[gdextension(entry_symbol = portolan_init_unchecked)]
unsafe impl ExtensionLibrary for Portolan {
    fn on_stage_deinit(_stage: InitStage) {
        crate::scripts::uninstall_watches();
    }
}

/// Refuses a Godot of the other precision. godot-rust would panic, and only after it has handed
/// Godot values of the wrong size.
#[unsafe(no_mangle)]
unsafe extern "C" fn portolan_init(
    find: sys::GDExtensionInterfaceGetProcAddress,
    library: sys::GDExtensionClassLibraryPtr,
    initialization: *mut sys::GDExtensionInitialization,
) -> sys::GDExtensionBool {
    // SAFETY: these are the arguments that Godot gives an entry point, on the main thread.
    unsafe {
        if size_of_godots_real(find).is_some_and(|size| size != size_of::<real>()) {
            print_error(find, REFUSAL);
            return 0;
        }
        // The function above is not called, since `GDRUST_MAIN_EXTENSION` leaves it out.
        godot::init::__gdext_load_library::<Portolan>(find, library, initialization)
    }
}

/// Has Godot make a zero `Vector2`, and counts the bytes that it clears.
unsafe fn size_of_godots_real(find: sys::GDExtensionInterfaceGetProcAddress) -> Option<usize> {
    let mut room = [u64::MAX; 2];
    // SAFETY: the name's type is the interface's, and the room fits a vector of either precision.
    unsafe {
        let get_constructor: sys::GDExtensionInterfaceVariantGetPtrConstructor =
            transmute(find?(c"variant_get_ptr_constructor".as_ptr())?);
        let construct = get_constructor(sys::GDEXTENSION_VARIANT_TYPE_VECTOR2, 0)?;
        construct(room.as_mut_ptr().cast(), ptr::null());
    }
    Some(if room[1] == 0 { size_of::<f64>() } else { size_of::<f32>() })
}

unsafe fn print_error(find: sys::GDExtensionInterfaceGetProcAddress, text: &CStr) -> Option<()> {
    // SAFETY: the name's type is the interface's, and Godot copies the strings.
    unsafe {
        let print: sys::GDExtensionInterfacePrintError = transmute(find?(c"print_error".as_ptr())?);
        print(text.as_ptr(), c"portolan_init".as_ptr(), c"entry.rs".as_ptr(), 0, 1);
    }
    Some(())
}
