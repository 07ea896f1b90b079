//! One definition for all the allocating forms of an operation.

/// Defines each operation as a method of `Allocating`, and as the functions that follow `=>`: one that returns a
/// `Result`, and one that panics. Either may be left out as `_`.
///
/// The body has the `Arithmetic` under the name before the arguments. The documentation above `errors` is shared, and
/// that above the functions belongs to the last of them.
macro_rules! operations {
    ($(
        $(#[$doc:meta])*
        errors $errors:literal
        fn $name:ident($by:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block
        $(#[$example:meta])*
        => $fallible:tt, $panicking:tt;
    )*) => {
        /// The bodies, which a debug build takes from this crate's own compiled copies.
        mod bodies {
            use super::*;

            compiled! {$(
                pub(super) fn $name<L, M, K>($by: &Arithmetic<L, M, K> as Erased<L> $(, $arg: $type)*)
                    -> Result<$result, Error> $body
            )*}
        }

        #[allow(clippy::wrong_self_convention, reason = "`from_radix` pairs with `to_radix`")]
        impl<L: Limb, M: Multiplier<L>, K: Kernels<L>> Allocating<L, M, K> {$(
            $(#[$doc])*
            ///
            /// # Errors
            ///
            #[doc = concat!($errors, "[`Error::OutOfMemory`], and those of [`Multiplier::try_scratch_len`].")]
            pub fn $name(&self $(, $arg: $type)*) -> Result<$result, Error> {
                bodies::$name(&self.0 $(, $arg)*)
            }
        )*}

        $(operations!(
            @functions $fallible $panicking [$(#[$doc])*] [$(#[$example])*] $errors $name($($arg: $type),*) -> $result
        );)*
    };
    (@functions _ _ $($rest:tt)*) => {};
    (
        @functions $fallible:ident _ [$($doc:tt)*] [$($example:tt)*] $errors:literal
        $name:ident($($arg:ident: $type:ty),*) -> $result:ty
    ) => {
        $($doc)*
        ///
        $($example)*
        ///
        /// # Errors
        ///
        #[doc = concat!($errors, "[`Error::OutOfMemory`] or [`Error::TooLarge`].")]
        pub fn $fallible<L: Limb>($($arg: $type),*) -> Result<$result, Error> {
            compiled! {
                fn on_best<L>($($arg: $type),*) -> Result<$result, Error> {
                    with_best(#[inline(always)] |best| bodies::$name(best $(, $arg)*))
                }
            }
            on_best($($arg),*)
        }
    };
    (
        @functions $fallible:ident $panicking:ident [$($doc:tt)*] [$($example:tt)*] $errors:literal
        $name:ident($($arg:ident: $type:ty),*) -> $result:ty
    ) => {
        operations!(@functions $fallible _ [$($doc)*] [] $errors $name($($arg: $type),*) -> $result);

        $($doc)*
        ///
        $($example)*
        ///
        /// # Panics
        ///
        #[doc = concat!("Where [`", stringify!($fallible), "`] returns an error.")]
        #[must_use]
        #[track_caller]
        pub fn $panicking<L: Limb>($($arg: $type),*) -> $result {
            or_panic($fallible($($arg),*))
        }
    };
}

pub(super) use operations;
