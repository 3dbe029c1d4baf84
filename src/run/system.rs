//! What the operating system says about memory. Linux is asked everything, and Windows for its
//! free memory. Elsewhere the files are missing, and every answer is `None`.

use std::fs;
use std::path::Path;

#[cfg(windows)]
pub(super) use super::windows::physical;

const KIBIBYTE: f64 = 1024.0;

/// The bytes that could be used without swapping.
#[cfg(not(windows))]
pub(super) fn physical() -> Option<f64> {
    Some(field(&read("/proc/meminfo")?, "MemAvailable:")? * KIBIBYTE)
}

/// The bytes that can still be mapped under `ulimit -v` and `ulimit -d`, if either is set.
pub(super) fn address_space() -> Option<f64> {
    let limits = read("/proc/self/limits")?;
    let room = |(limit, usage)| {
        Some(field(&limits, limit)? - field(&read("/proc/self/status")?, usage)? * KIBIBYTE)
    };
    let kinds = [
        ("Max address space", "VmSize:"),
        ("Max data size", "VmData:"),
    ];
    kinds.into_iter().filter_map(room).reduce(f64::min)
}

/// The bytes left under the limits of a container or a batch job, if there are any.
pub(super) fn control_group() -> Option<f64> {
    room_in_groups(&read("/proc/self/cgroup")?, Path::new("/sys/fs/cgroup"))
}

/// The names that one version of control groups uses.
struct Hierarchy {
    /// Its name in `/proc/self/cgroup`, and its folder.
    controller: &'static str,
    /// Past `memory.high` a group is not killed, but slowed until it all but stands.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The cached files, which count as usage but give way.
    cache: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        limits: &["memory.max", "memory.high"],
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
    Hierarchy {
        controller: "memory",
        limits: &["memory.limit_in_bytes"],
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
];

/// A limit on any group above ours binds us too.
fn room_in_groups(memberships: &str, root: &Path) -> Option<f64> {
    let room = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let is_listed = |names: &&Hierarchy| controllers.split(',').any(|c| c == names.controller);
        let names = HIERARCHIES.iter().find(is_listed)?;
        // Controllers that share a hierarchy have one folder, often with a link for each.
        let mounts = [controllers, names.controller].map(|mount| root.join(mount));
        let groups = Path::new(group).ancestors();
        let folders = groups.flat_map(|group| mounts.each_ref().map(|mount| mount.join(group)));
        let rooms = folders.filter_map(|folder| names.room(&folder));
        rooms.reduce(f64::min)
    };
    memberships.lines().filter_map(room).reduce(f64::min)
}

impl Hierarchy {
    fn room(&self, folder: &Path) -> Option<f64> {
        let number = |name: &str| field(&read(folder.join(name))?, "");
        let limits = self.limits.iter().filter_map(|name| number(name));
        let statistics = read(folder.join("memory.stat")).unwrap_or_default();
        // In version 1 this tells of groups above ours, even those that a container hides.
        let limits = limits.chain(field(&statistics, "hierarchical_memory_limit"));
        // Version 1 writes "no limit" as a number near 2^63.
        let limit = limits.reduce(f64::min).filter(|&limit| limit < 1e18)?;
        let cache = self.cache.iter().filter_map(|key| field(&statistics, key));
        Some(limit.min(limit - number(self.usage)? + cache.sum::<f64>()))
    }
}

fn read(path: impl AsRef<Path>) -> Option<String> {
    // The process's name, in `status`, need not be UTF-8.
    Some(String::from_utf8_lossy(&fs::read(path).ok()?).into_owned())
}

/// The number after `key` at the start of a line. It is `None` for `unlimited` and `max`.
fn field(text: &str, key: &str) -> Option<f64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_group_counts_and_its_cache_gives_way() {
        let root = tempfile::tempdir().unwrap();
        for (name, content) in [
            ("job/memory.max", "1000\n"),
            ("job/memory.current", "700\n"),
            ("job/memory.stat", "active_file 50\ninactive_file 100\n"),
            ("job/step/memory.max", "max\n"),
            ("job/step/task/memory.max", "900\n"),
            ("job/step/task/memory.current", "100\n"),
            ("soft/memory.max", "max\n"),
            ("soft/memory.high", "500\n"),
            ("soft/memory.current", "100\n"),
            ("job/memory.high", "2000\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/memory.usage_in_bytes", "5\n"),
            ("memory/box/memory.limit_in_bytes", "300\n"),
            ("memory/box/memory.usage_in_bytes", "100\n"),
            ("memory/low/memory.stat", "hierarchical_memory_limit 80\n"),
            ("memory/low/memory.usage_in_bytes", "10\n"),
            ("cpu,memory/both/memory.limit_in_bytes", "60\n"),
            ("cpu,memory/both/memory.usage_in_bytes", "10\n"),
        ] {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let room = |memberships| room_in_groups(memberships, root.path());
        assert_eq!(room("0::/job/step/task\n"), Some(450.0));
        assert_eq!(room("0::/soft\n"), Some(400.0));
        assert_eq!(room("5:cpu:/job\n4:memory:/box\n0::/\n"), Some(200.0));
        assert_eq!(room("4:memory:/low\n"), Some(70.0));
        assert_eq!(room("4:cpu,memory:/both\n"), Some(50.0));
        assert_eq!(room("4:cpu,memory:/box\n"), Some(200.0));
        assert_eq!(room("4:memory:/elsewhere\n0::/\n"), None);
    }
}
