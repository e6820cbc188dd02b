//! The timeline of a job in the Chrome trace format, which Perfetto and `chrome://tracing` open.

use acnode_compute::{Context, Task};
use serde::{Deserialize, Serialize};
use serde_json::json;

/// The number under which the GPU stands among the threads.
const GPU_LANE: usize = 9999;

/// A task, with its times in microseconds.
#[derive(Serialize, Deserialize)]
struct Span {
    stage: String,
    thread: usize,
    start: f64,
    length: f64,
}

/// What one process did.
#[derive(Serialize, Deserialize)]
pub struct Process {
    rank: usize,
    name: String,
    /// The messages that it sent to other ranks, and their bytes.
    sent: [usize; 2],
    spans: Vec<Span>,
}

impl Process {
    pub fn of(context: &Context) -> Self {
        let span = |task: &Task| Span {
            stage: task.stage.name().into(),
            thread: if task.on_gpu { GPU_LANE } else { task.thread.map_or(0, |thread| thread + 1) },
            start: task.start.as_secs_f64() * 1e6,
            length: (task.end - task.start).as_secs_f64() * 1e6,
        };
        Self { rank: 0, name: "acnode".into(), sent: [0; 2], spans: context.timeline().iter().map(span).collect() }
    }

    #[cfg(feature = "mpi")]
    pub fn on_rank(self, rank: usize, name: String, sent: [usize; 2]) -> Self {
        Self { rank, name, sent, ..self }
    }

    fn events(&self) -> impl Iterator<Item = serde_json::Value> {
        let (pid, [messages, bytes]) = (self.rank + 1, self.sent);
        let about = json!({"name": self.name, "messages_sent": messages, "bytes_sent": bytes});
        let event = move |Span { stage, thread, start, length }: &Span| json!({"name": stage, "ph": "X", "ts": start, "dur": length, "pid": pid, "tid": thread});
        let has_gpu = self.spans.iter().any(|span| span.thread == GPU_LANE);
        let gpu = has_gpu
            .then(|| json!({"name": "thread_name", "ph": "M", "pid": pid, "tid": GPU_LANE, "args": {"name": "GPU"}}));
        self.spans
            .iter()
            .map(event)
            .chain([json!({"name": "process_name", "ph": "M", "pid": pid, "args": about})])
            .chain(gpu)
    }
}

pub fn chrome_trace(processes: &[Process]) -> String {
    let events: Vec<_> = processes.iter().flat_map(Process::events).collect();
    json!({"version": 1, "displayTimeUnit": "ms", "traceEvents": events}).to_string()
}
