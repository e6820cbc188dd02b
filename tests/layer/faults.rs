//! The calls that go wrong.
//!
//! The variable `FAULT_FILE` names a file that holds a fault and a number n. The first n calls that are open to this
//! fault go through. The next one fails and removes the file, so a test can tell that its fault has happened.
//!
//! | fault | effect |
//! | --- | --- |
//! | `submit`, `wait`, `counter`, `present` | this call finds the device lost, and so does every later one on that device |
//! | `short` | a dispatch leaves out its last workgroup |
//! | `wrong` | the first word that is copied after a dispatch is another, and still bears the stamp of finished work |

use std::ffi::CStr;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use ash::vk::{self, Handle};

use crate::below::below;

pub const CALLS: [(&CStr, *const ()); 6] = [
    (c"vkQueueSubmit", submit as _),
    (c"vkQueuePresentKHR", present as _),
    (c"vkWaitSemaphores", wait as _),
    (c"vkGetSemaphoreCounterValue", counter as _),
    (c"vkCmdDispatch", dispatch as _),
    (c"vkCmdCopyBuffer", copy as _),
];

/// The lost devices, by their `key`.
static LOST: Mutex<Vec<usize>> = Mutex::new(Vec::new());
static DISPATCHED: AtomicBool = AtomicBool::new(false);

fn strikes(fault: &str) -> bool {
    static COUNTING: Mutex<()> = Mutex::new(());
    let _counting = COUNTING.lock().unwrap();
    let path = std::env::var_os("FAULT_FILE").unwrap();
    let order = std::fs::read_to_string(&path).unwrap_or_default();
    let Some(calls) = order.strip_prefix(fault).and_then(|rest| rest.trim().parse::<usize>().ok()) else {
        return false;
    };
    match calls {
        0 => std::fs::remove_file(path).unwrap(),
        _ => std::fs::write(path, format!("{fault} {}", calls - 1)).unwrap(),
    }
    calls == 0
}

/// The address of the loader's table, which a device shares with its queues.
fn key(handle: impl Handle) -> usize {
    // SAFETY: the handle of a device or a queue points to that address.
    unsafe { *(handle.as_raw() as *const usize) }
}

/// A new device works, even at the address of a lost one.
pub fn device_created(device: vk::Device) {
    LOST.lock().unwrap().retain(|&lost| lost != key(device));
}

fn is_lost(handle: impl Handle, fault: &str) -> bool {
    let (key, mut lost) = (key(handle), LOST.lock().unwrap());
    if !lost.contains(&key) && strikes(fault) {
        lost.push(key);
    }
    lost.contains(&key)
}

unsafe extern "system" fn submit(
    queue: vk::Queue,
    count: u32,
    work: *const vk::SubmitInfo,
    fence: vk::Fence,
) -> vk::Result {
    if is_lost(queue, "submit") {
        return vk::Result::ERROR_DEVICE_LOST;
    }
    // SAFETY: the arguments go on unchanged.
    unsafe { below::<vk::PFN_vkQueueSubmit>(c"vkQueueSubmit")(queue, count, work, fence) }
}

unsafe extern "system" fn present(queue: vk::Queue, info: *const vk::PresentInfoKHR) -> vk::Result {
    if is_lost(queue, "present") {
        return vk::Result::ERROR_DEVICE_LOST;
    }
    // SAFETY: the arguments go on unchanged.
    unsafe { below::<vk::PFN_vkQueuePresentKHR>(c"vkQueuePresentKHR")(queue, info) }
}

unsafe extern "system" fn wait(device: vk::Device, info: *const vk::SemaphoreWaitInfo, timeout: u64) -> vk::Result {
    if LOST.lock().unwrap().contains(&key(device)) {
        return vk::Result::ERROR_DEVICE_LOST;
    }
    // SAFETY: the arguments go on unchanged.
    let result = unsafe { below::<vk::PFN_vkWaitSemaphores>(c"vkWaitSemaphores")(device, info, timeout) };
    if is_lost(device, "wait") { vk::Result::ERROR_DEVICE_LOST } else { result }
}

unsafe extern "system" fn counter(device: vk::Device, semaphore: vk::Semaphore, value: *mut u64) -> vk::Result {
    if is_lost(device, "counter") {
        return vk::Result::ERROR_DEVICE_LOST;
    }
    // SAFETY: the arguments go on unchanged.
    unsafe { below::<vk::PFN_vkGetSemaphoreCounterValue>(c"vkGetSemaphoreCounterValue")(device, semaphore, value) }
}

unsafe extern "system" fn dispatch(commands: vk::CommandBuffer, x: u32, y: u32, z: u32) {
    DISPATCHED.store(true, SeqCst);
    let x = x - u32::from(strikes("short"));
    // SAFETY: fewer workgroups are as valid as more.
    unsafe { below::<vk::PFN_vkCmdDispatch>(c"vkCmdDispatch")(commands, x, y, z) }
}

unsafe extern "system" fn copy(
    commands: vk::CommandBuffer,
    source: vk::Buffer,
    target: vk::Buffer,
    count: u32,
    regions: *const vk::BufferCopy,
) {
    // SAFETY: the arguments go on unchanged, and the word that is filled lies in the first region.
    unsafe {
        below::<vk::PFN_vkCmdCopyBuffer>(c"vkCmdCopyBuffer")(commands, source, target, count, regions);
        if DISPATCHED.swap(false, SeqCst) && strikes("wrong") {
            below::<vk::PFN_vkCmdFillBuffer>(c"vkCmdFillBuffer")(
                commands,
                target,
                (*regions).dst_offset,
                4,
                0x8000_1234,
            );
        }
    }
}
