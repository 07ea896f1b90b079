//! Free memory on Linux: the least that the machine and the process's control groups allow.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// Bytes of memory and swap, on the system whose files are under `root`. `None` if no file tells.
pub fn available(root: &Path) -> Option<u64> {
    let machine = |key| field(&root.join("proc/meminfo"), key).map(|kib| kib << 10);
    let (mut memory, mut swap, mut both) =
        (machine("MemAvailable:"), machine("SwapFree:").unwrap_or(0), None);
    for group in control_groups(root) {
        let number = |name| read_to_string(group.join(name)).ok()?.trim().parse::<u64>().ok();
        let stat = |key| field(&group.join("memory.stat"), key).unwrap_or(0);
        // Usage includes page cache that can be reclaimed, so only the resident set counts.
        let resident = stat("anon").max(stat("total_rss"));
        let left = |name, used: u64| number(name).map(|limit| limit.saturating_sub(used));
        memory =
            least([memory, left("memory.max", resident), left("memory.limit_in_bytes", resident)]);
        both = least([both, left("memory.memsw.limit_in_bytes", resident + stat("total_swap"))]);
        swap = swap.min(
            left("memory.swap.max", number("memory.swap.current").unwrap_or(0)).unwrap_or(swap),
        );
    }
    least([memory.map(|memory| memory.saturating_add(swap)), both])
}

fn least<const N: usize>(limits: [Option<u64>; N]) -> Option<u64> {
    limits.into_iter().flatten().min()
}

/// The number after `key` at the start of a line.
fn field(path: &Path, key: &str) -> Option<u64> {
    let text = read_to_string(path).ok()?;
    let line = text.lines().find(|line| line.split_whitespace().next() == Some(key))?;
    line.split_whitespace().nth(1)?.parse().ok()
}

/// The folders of the process's groups and of all above them, in both versions of the interface. A
/// container sees its own group as the top one.
fn control_groups(root: &Path) -> Vec<PathBuf> {
    let memberships = read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let path_for = |controller| {
        let mut fields =
            memberships.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
        let own =
            fields.find(|(controllers, _)| controllers.split(',').any(|name| name == controller));
        Path::new(own.map_or("", |(_, path)| path.trim_start_matches('/')))
    };
    let folders = |controller| {
        let top = root.join("sys/fs/cgroup").join(controller);
        path_for(controller).ancestors().map(move |group| top.join(group))
    };
    folders("").chain(folders("memory")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            std::fs::create_dir_all(root.path().join(name).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(name), text).unwrap();
        }
        available(root.path())
    }

    const MACHINE: (&str, &str) = ("proc/meminfo", "MemAvailable:  100 kB\nSwapFree: 50 kB\n");

    #[test]
    fn the_machine_counts_where_it_is_known() {
        assert_eq!(available_with(&[]), None);
        assert_eq!(
            available_with(&[MACHINE, ("sys/fs/cgroup/memory.max", "max\n")]),
            Some(150 << 10)
        );
        assert_eq!(available_with(&[("sys/fs/cgroup/memory.max", "700\n")]), Some(700));
    }

    #[test]
    fn the_own_group_and_those_above_limit_memory_and_swap() {
        let unified = [
            MACHINE,
            ("proc/self/cgroup", "0::/user/job\n"),
            ("sys/fs/cgroup/user/job/memory.max", "9000\n"),
            ("sys/fs/cgroup/user/job/memory.stat", "anon_thp 7\nanon 1000\n"),
            ("sys/fs/cgroup/user/memory.swap.max", "30\n"),
            ("sys/fs/cgroup/user/memory.swap.current", "10\n"),
        ];
        assert_eq!(available_with(&unified), Some(8020));
        let first_version = [
            MACHINE,
            ("proc/self/cgroup", "5:cpu:/other\n4:memory:/job\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "9000\n"),
            ("sys/fs/cgroup/memory/job/memory.memsw.limit_in_bytes", "9500\n"),
            ("sys/fs/cgroup/memory/job/memory.stat", "total_rss 1000\n"),
        ];
        assert_eq!(available_with(&first_version), Some(8500));
    }
}
