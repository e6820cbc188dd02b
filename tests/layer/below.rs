//! The functions of the next layer, or of the driver. All instances and devices in a test have the same.

use std::collections::BTreeMap;
use std::ffi::CStr;
use std::sync::Mutex;

static FUNCTIONS: Mutex<BTreeMap<&CStr, unsafe extern "system" fn()>> = Mutex::new(BTreeMap::new());

pub fn remember(name: &'static CStr, function: unsafe extern "system" fn()) {
    FUNCTIONS.lock().unwrap().insert(name, function);
}

/// # Safety
/// `F` is the type of the function of that name.
pub unsafe fn below<F>(name: &CStr) -> F {
    let function = FUNCTIONS.lock().unwrap()[name];
    // SAFETY: by the caller's promise.
    unsafe { std::mem::transmute_copy(&function) }
}
