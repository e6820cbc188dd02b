//! A Vulkan layer that makes the driver under it fail, so that wgpu and Acnode meet a fault as they would on hardware.
//!
//! This file joins the loader's chain of layers, and `faults.rs` has the calls that go wrong.

mod below;
mod faults;

use std::ffi::{CStr, c_char, c_void};
use std::mem::{transmute, transmute_copy};

use ash::vk;

use self::below::{below, remember};

/// The start of the loader's `VkLayerInstanceCreateInfo` and `VkLayerDeviceCreateInfo`, which `vk_layer.h` declares.
#[repr(C)]
struct LayerCreateInfo {
    kind: vk::StructureType,
    next: *mut LayerCreateInfo,
    function: i32,
    link: *const Link,
}

/// The value of `function` for which `link` is set.
const LINK_INFO: i32 = 0;

#[repr(C)]
struct Link {
    next: *const Link,
    instance_lookup: vk::PFN_vkGetInstanceProcAddr,
    /// Only in the link for a device.
    device_lookup: vk::PFN_vkGetDeviceProcAddr,
}

/// Takes this layer's link out of the chain of a create info, so that the next layer finds its own.
///
/// # Safety
/// `chain` is the `pNext` that the loader passed.
unsafe fn take_link(chain: *const c_void, kind: vk::StructureType) -> *const Link {
    let mut info = chain as *mut LayerCreateInfo;
    // SAFETY: each structure of a chain starts with its kind and the next, and the loader has put a link among them.
    unsafe {
        while (*info).kind != kind || (*info).function != LINK_INFO {
            info = (*info).next;
        }
        let link = (*info).link;
        (*info).link = (*link).next;
        link
    }
}

fn erased(function: *const ()) -> unsafe extern "system" fn() {
    // SAFETY: each caller passes a function, which is given back its own type before it is called.
    unsafe { transmute::<*const (), unsafe extern "system" fn()>(function) }
}

unsafe extern "system" fn create_instance(
    info: *const vk::InstanceCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    instance: *mut vk::Instance,
) -> vk::Result {
    // SAFETY: the arguments are the loader's, and go on unchanged.
    unsafe {
        let lookup = (*take_link((*info).p_next, vk::StructureType::LOADER_INSTANCE_CREATE_INFO)).instance_lookup;
        remember(c"vkGetInstanceProcAddr", erased(lookup as _));
        let create: vk::PFN_vkCreateInstance =
            transmute_copy(&lookup(vk::Instance::null(), c"vkCreateInstance".as_ptr()));
        let result = create(info, allocator, instance);
        if result == vk::Result::SUCCESS {
            let create_device = lookup(*instance, c"vkCreateDevice".as_ptr()).unwrap();
            remember(c"vkCreateDevice", create_device);
        }
        result
    }
}

unsafe extern "system" fn create_device(
    adapter: vk::PhysicalDevice,
    info: *const vk::DeviceCreateInfo,
    allocator: *const vk::AllocationCallbacks,
    device: *mut vk::Device,
) -> vk::Result {
    // SAFETY: the arguments are the loader's, and go on unchanged.
    unsafe {
        let lookup = (*take_link((*info).p_next, vk::StructureType::LOADER_DEVICE_CREATE_INFO)).device_lookup;
        remember(c"vkGetDeviceProcAddr", erased(lookup as _));
        let result = below::<vk::PFN_vkCreateDevice>(c"vkCreateDevice")(adapter, info, allocator, device);
        if result == vk::Result::SUCCESS {
            for (name, _) in faults::CALLS.into_iter().chain([(c"vkCmdFillBuffer", std::ptr::null())]) {
                if let Some(function) = lookup(*device, name.as_ptr()) {
                    remember(name, function);
                }
            }
            faults::device_created(*device);
        }
        result
    }
}

/// # Safety
/// As the Vulkan specification says.
#[unsafe(export_name = "vkGetDeviceProcAddr")]
pub unsafe extern "system" fn device_function(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the loader passes a C string, and a device that went through `create_device`.
    let (wanted, theirs) =
        unsafe { (CStr::from_ptr(name), below::<vk::PFN_vkGetDeviceProcAddr>(c"vkGetDeviceProcAddr")(device, name)?) };
    let mut ours = faults::CALLS.into_iter().chain([(c"vkGetDeviceProcAddr", device_function as *const ())]);
    Some(ours.find(|(name, _)| *name == wanted).map_or(theirs, |(_, function)| erased(function)))
}

/// # Safety
/// As the Vulkan specification says.
#[unsafe(export_name = "vkGetInstanceProcAddr")]
pub unsafe extern "system" fn instance_function(instance: vk::Instance, name: *const c_char) -> vk::PFN_vkVoidFunction {
    // SAFETY: the loader passes a C string.
    match unsafe { CStr::from_ptr(name) }.to_bytes() {
        b"vkGetInstanceProcAddr" => Some(erased(instance_function as _)),
        b"vkGetDeviceProcAddr" => Some(erased(device_function as _)),
        b"vkCreateInstance" => Some(erased(create_instance as _)),
        b"vkCreateDevice" => Some(erased(create_device as _)),
        _ if instance == vk::Instance::null() => None,
        // SAFETY: the instance went through `create_instance`.
        _ => unsafe { below::<vk::PFN_vkGetInstanceProcAddr>(c"vkGetInstanceProcAddr")(instance, name) },
    }
}
