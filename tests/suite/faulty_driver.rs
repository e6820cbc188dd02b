//! Running the binary on a driver that fails. `tests/layer/faults.rs` lists the faults.

use std::path::{Path, PathBuf};
use std::process::Command;

pub struct FaultyDriver {
    folder: PathBuf,
}

impl FaultyDriver {
    /// Puts the layer between `command` and Vulkan. It does nothing until it is armed.
    pub fn install(folder: &Path, command: &mut Command) -> Self {
        let library = std::env::current_exe().unwrap().with_file_name("libfaulty_layer.so");
        assert!(library.exists(), "{library:?} was not built");
        let manifest = serde_json::json!({
            "file_format_version": "1.0.0",
            "layer": {
                "name": "VK_LAYER_ACNODE_faults",
                "type": "GLOBAL",
                "library_path": library,
                "api_version": "1.3.0",
                "implementation_version": "1",
                "description": "Makes the driver fail",
            },
        });
        std::fs::write(folder.join("faults.json"), manifest.to_string()).unwrap();
        command.env("VK_LAYER_PATH", folder).env("VK_INSTANCE_LAYERS", "VK_LAYER_ACNODE_faults");
        command.env("WGPU_BACKEND", "vulkan").env("FAULT_FILE", folder.join("fault"));
        Self { folder: folder.into() }
    }

    /// The fault strikes after so many calls have gone well.
    pub fn arm(&self, fault: &str, calls: usize) {
        std::fs::write(self.folder.join("draft"), format!("{fault} {calls}")).unwrap();
        std::fs::rename(self.folder.join("draft"), self.folder.join("fault")).unwrap();
    }

    pub fn has_failed(&self) -> bool {
        !self.folder.join("fault").exists()
    }
}
