//! The timeline of a job in the Chrome trace format, which Perfetto and `chrome://tracing` open.

use acnode_compute::Task;
use serde_json::json;

pub fn chrome_trace(tasks: &[Task]) -> String {
    let event = |task: &Task| {
        let (start, length) = (task.start.as_secs_f64() * 1e6, (task.end - task.start).as_secs_f64() * 1e6);
        json!({"name": task.stage.name(), "ph": "X", "ts": start, "dur": length, "pid": 1, "tid": task.thread.map_or(0, |thread| thread + 1)})
    };
    json!({"version": 1, "displayTimeUnit": "ms", "traceEvents": tasks.iter().map(event).collect::<Vec<_>>()})
        .to_string()
}
