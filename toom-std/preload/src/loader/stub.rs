//! The first instructions of an exported function.

/// Exports a symbol that goes on to `$entry`, with the address of its caller after its own arguments.
///
/// That detour would cost a two-limb product up to a quarter. So where the third argument is in the range of GMP's
/// `$base_case`, the given lines end the call, with that function in rax. It is found as `Linked` and then
/// `Caller::seen_first` find it: on x86_64 every load acquires. There are then at most five arguments.
macro_rules! export {
    (
        $symbol:ident($($arg:ident: $type:ty),*) -> $result:ty, $entry:ident
        $(, $function:ident, $base_case:ident [$($line:literal),*])?
    ) => {
        #[cfg(target_arch = "x86_64")]
        #[unsafe(naked)]
        #[unsafe(no_mangle)]
        unsafe extern "C-unwind" fn $symbol($($arg: $type),*) -> $result {
            std::arch::naked_asm!(
                // The way to the linked base case stays in one cache line.
                ".p2align 6",
                ".cfi_startproc",
                "movq xmm0, [rsp]",
                $(
                    "cmp rdx, [rip + {linked} + {base_case}]",
                    "jae 2f",
                    "mov rax, [rip + {linked} + {base_case} + 8]",
                    $($line,)*
                    "2:",
                    // A linked GMP that has the function comes first.
                    "cmp qword ptr [rip + {linked} + {function}], 0",
                    "jne {entry}",
                    "mov r10, [rip + {now}]",
                    "cmp r10, [rip + {seen} + {epoch}]",
                    "jne {entry}",
                    "mov r9, [rsp]",
                    "sub r9, [rip + {seen} + {start}]",
                    "cmp r9, [rip + {seen} + {len}]",
                    "jae {entry}",
                    "cmp rdx, [rip + {seen} + {routes} + {base_case}]",
                    "jae {entry}",
                    "mov rax, [rip + {seen} + {routes} + {base_case} + 8]",
                    "cmp r10, [rip + {seen} + {epoch}]",
                    "jne {entry}",
                    $($line,)*
                )?
                "jmp {entry}",
                ".cfi_endproc",
                entry = sym $entry,
                $(
                    linked = sym crate::loader::linked::ROUTES,
                    now = sym crate::loader::callers::EPOCH,
                    seen = sym crate::loader::callers::ENTRIES,
                    epoch = const std::mem::offset_of!(crate::loader::callers::Entry, epoch),
                    start = const std::mem::offset_of!(crate::loader::callers::Entry, start),
                    len = const std::mem::offset_of!(crate::loader::callers::Entry, len),
                    routes = const std::mem::offset_of!(crate::loader::callers::Entry, routes),
                    function = const crate::loader::routes::SharedRoutes::offset_of($function),
                    base_case = const std::mem::offset_of!(crate::loader::routes::SharedRoutes, $base_case),
                )?
            )
        }

        #[cfg(not(target_arch = "x86_64"))]
        #[unsafe(no_mangle)]
        unsafe extern "C-unwind" fn $symbol($($arg: $type),*) -> $result {
            // SAFETY: the contract is the same.
            unsafe { $entry($($arg,)* Caller::UNKNOWN) }
        }
    };
}

pub(crate) use export;
