//! Notes about single lines of a file.

/// Notes of one kind, of which only the first are kept. A badly damaged file could otherwise give millions.
pub(crate) struct LineNotes {
    kind: &'static str,
    listed: Vec<String>,
    count: usize,
    last_line: u32,
}

impl LineNotes {
    const MAX_LISTED: usize = 100;

    pub(crate) fn new(kind: &'static str) -> Self {
        Self { kind, listed: Vec::new(), count: 0, last_line: 0 }
    }

    pub(crate) fn add(&mut self, line: u32, describe: impl FnOnce() -> String) {
        if self.count < Self::MAX_LISTED {
            self.listed.push(format!("line {line}: {}", describe()));
        }
        self.count += 1;
        self.last_line = line;
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn first(&self) -> &str {
        self.listed.first().map_or("", String::as_str)
    }

    pub(crate) fn into_notes(self) -> impl Iterator<Item = String> {
        let more = self.count - self.listed.len();
        let rest = (more > 0).then(|| format!("{more} more {}, the last on line {}", self.kind, self.last_line));
        self.listed.into_iter().chain(rest)
    }
}
