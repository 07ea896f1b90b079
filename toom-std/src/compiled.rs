//! Speed in a host's debug build.
//!
//! Generic code is compiled in the crate that names the limb type, with that crate's settings. So a
//! host that optimises only its dependencies would run ours unoptimised.

/// Defines generic functions. In a debug build, those for `u32` and `u64` call copies that
/// were compiled with this crate. Otherwise they inline as usual.
macro_rules! compiled {
    ($(fn $name:ident<L>($($arg:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[cfg(not(debug_host))]
        #[inline(always)]
        fn $name<L: Limb>($($arg: $type),*) -> $result $body

        #[cfg(debug_host)]
        #[inline(always)]
        fn $name<L: Limb>($($arg: $type),*) -> $result {
            use toom_kernel::backend::PerLimb;

            type Function<L> = fn($($type),*) -> $result;
            struct Copies;

            fn generic<L: Limb>($($arg: $type),*) -> $result $body

            // A static, unlike a constant, has its functions compiled here.
            static U32: Function<u32> = generic;
            static U64: Function<u64> = generic;

            impl PerLimb for Copies {
                type Of<L: 'static> = &'static Function<L>;
                const U32: Self::Of<u32> = &U32;
                const U64: Self::Of<u64> = &U64;
            }

            match Copies::get::<L>() {
                Some(copy) => copy($($arg),*),
                None => generic::<L>($($arg),*),
            }
        }
    )*};
}

pub(crate) use compiled;
