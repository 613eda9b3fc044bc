//! How much memory a child holds, with the processes that it started: a command may be a wrapper script.
//!
//! Linux tells in `/proc`, and other Unix systems through `ps`. Elsewhere it is not measured.

use std::time::{Duration, Instant};

/// Listing all processes takes a while, so it is done after this time, and then at intervals that double.
const FIRST_LISTING: Duration = Duration::from_millis(50);
const LONGEST_INTERVAL: Duration = Duration::from_millis(400);

/// The process group that a child leads.
pub(crate) struct Group {
    id: u32,
    members: Vec<u32>,
    /// What it held when it was last measured.
    bytes: u64,
    listed: Instant,
    interval: Duration,
}

impl Group {
    pub(crate) fn led_by(id: u32) -> Group {
        Group { id, members: vec![id], bytes: 0, listed: Instant::now(), interval: FIRST_LISTING }
    }

    /// The resident bytes of its members. This is cheap enough to ask a hundred times a second.
    pub(crate) fn resident_bytes(&mut self) -> u64 {
        let is_due = self.listed.elapsed() >= self.interval;
        if is_due {
            self.listed = Instant::now();
            self.interval = LONGEST_INTERVAL.min(self.interval * 2);
        }
        if cfg!(target_os = "linux") {
            if is_due {
                self.members = all_processes().filter(|&process| is_in_group(process, self.id)).collect();
            }
            self.bytes = self.members.iter().filter_map(|&process| from_proc(process, self.id)).sum();
        } else if cfg!(unix) && is_due {
            self.bytes = from_ps(self.id).unwrap_or(0);
        }
        self.bytes
    }
}

fn all_processes() -> impl Iterator<Item = u32> {
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

/// This costs far less than reading what `/proc` has on the process.
#[cfg(unix)]
fn is_in_group(process: u32, group: u32) -> bool {
    // SAFETY: `getpgid` takes an integer and touches no memory.
    unsafe { libc::getpgid(process as libc::pid_t) == group as libc::pid_t }
}

#[cfg(not(unix))]
fn is_in_group(_: u32, _: u32) -> bool {
    false
}

/// The resident bytes of a process, if it is in the group. See `proc_pid_stat(5)`.
fn from_proc(process: u32, group: u32) -> Option<u64> {
    let status = std::fs::read(format!("/proc/{process}/stat")).ok()?;
    // The second field is the command's name in parentheses, which may hold any bytes.
    let after_name = std::str::from_utf8(&status[memchr::memrchr(b')', &status)? + 1..]).ok()?;
    let field = |number: usize| after_name.split_ascii_whitespace().nth(number - 3)?.parse::<u64>().ok();
    let (its_group, pages) = (field(5)?, field(24)?);
    (its_group == u64::from(group)).then(|| pages * page_size())
}

#[cfg(unix)]
fn page_size() -> u64 {
    // SAFETY: `sysconf` takes an integer and touches no memory.
    u64::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).unwrap_or(4096)
}

#[cfg(not(unix))]
fn page_size() -> u64 {
    4096
}

fn from_ps(group: u32) -> Option<u64> {
    let listing = std::process::Command::new("ps").args(["-A", "-o", "pgid=", "-o", "rss="]).output().ok()?;
    Some(sum_of_group(&String::from_utf8_lossy(&listing.stdout), group))
}

/// Each line has a process's group and its resident kibibytes.
fn sum_of_group(listing: &str, group: u32) -> u64 {
    let mut kibibytes = 0;
    for line in listing.lines() {
        let mut numbers = line.split_ascii_whitespace().map(|word| word.parse::<u64>().ok());
        if numbers.next() == Some(Some(u64::from(group))) {
            kibibytes += numbers.next().flatten().unwrap_or(0);
        }
    }
    kibibytes << 10
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_listing_of_ps_is_summed_over_one_group() {
        assert_eq!(super::sum_of_group("    1  900\n   17    3\n  170   50\n   17    4\n", 17), 7 << 10);
    }
}
