//! Speed in a host's debug build.
//!
//! Generic code is compiled in the crate that names the limb type, with that crate's settings. So a
//! host that optimises only its dependencies would run ours unoptimised.

/// Defines generic functions. In a debug build, those for `u32` and `u64` call copies that were compiled
/// with this crate. Otherwise they inline as usual.
///
/// A first argument that is generic over a multiplier and kernels is followed by `as` and the type that it
/// is [rebound](toom_kernel::backend::Rebind) to for the copy.
macro_rules! compiled {
    () => {};
    (
        $vis:vis fn $name:ident<L>($($arg:ident: $type:ty),* $(,)?) -> $result:ty $body:block
        $($rest:tt)*
    ) => {
        #[inline(always)]
        $vis fn $name<L: Limb>($($arg: $type),*) -> $result {
            #[inline(always)]
            fn generic<L: Limb>($($arg: $type),*) -> $result $body

            #[cfg(debug_host)]
            if let Some((copy, _)) = $crate::compiled::copy_of!(generic, fn($($type),*) -> $result) {
                return copy($($arg),*);
            }
            generic::<L>($($arg),*)
        }

        compiled!($($rest)*);
    };
    (
        $vis:vis fn $name:ident<L, M, K>($first:ident: &$own:ty as $rebound:ty $(, $arg:ident: $type:ty)* $(,)?)
            -> $result:ty $body:block
        $($rest:tt)*
    ) => {
        #[inline(always)]
        $vis fn $name<L: Limb, M: Multiplier<L>, K: Kernels<L>>($first: &$own $(, $arg: $type)*) -> $result {
            #[cfg(debug_host)]
            {
                fn rebound<L: Limb>($first: &$rebound $(, $arg: $type)*) -> $result $body

                let copy = $crate::compiled::copy_of!(rebound, fn(&$rebound $(, $type)*) -> $result);
                if let (Some((copy, _)), Some(native)) = (copy, $crate::compiled::as_native::<K>()) {
                    return copy(&toom_kernel::backend::Rebind::rebind($first, native) $(, $arg)*);
                }
            }
            $body
        }

        compiled!($($rest)*);
    };
}

pub(crate) use compiled;

/// The copy of `$function` for `L`, if there is one.
#[cfg(debug_host)]
macro_rules! copy_of {
    ($function:ident, $type:ty) => {{
        use toom_kernel::backend::PerLimb;

        type Function<L> = ($type, std::marker::PhantomData<L>);
        struct Copies;

        // A static, unlike a constant, has its functions compiled here.
        static U32: Function<u32> = ($function::<u32>, std::marker::PhantomData);
        static U64: Function<u64> = ($function::<u64>, std::marker::PhantomData);

        impl PerLimb for Copies {
            type Of<L: 'static> = &'static Function<L>;
            const U32: Self::Of<u32> = &U32;
            const U64: Self::Of<u64> = &U64;
        }

        Copies::get::<L>()
    }};
}

#[cfg(debug_host)]
pub(crate) use copy_of;

/// Stands in for kernels of type `K`, if that is `Native`. No result depends on which kernels are used, so
/// a name is proof enough; `TypeId` would ask for `'static`.
#[cfg(debug_host)]
#[inline(always)]
pub(crate) fn as_native<K>() -> Option<crate::Native> {
    fn named(name: &str) -> Option<crate::Native> {
        (name == std::any::type_name::<crate::Native>()).then(crate::Native::detect)
    }
    named(std::any::type_name::<K>())
}
