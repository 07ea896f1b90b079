//! One declaration for each exported function.

/// Defines the exported functions for the type `Limb`, and `DECLARATIONS`, their text for cbindgen, which expands no macro.
///
/// - An `operation` lists its buffers as `pointer[length]: Item`, in the order of its parameters. `single` is a result of
///   one item, with its type in C and a type of that size for which any bytes are valid. A plain `value` follows, and then
///   the options, if the body takes them. The body has the buffers as checked slices, and may call the unsafe functions that take the options.
///   With `short if`, the body is compiled apart for such lengths, which removes most of its checks and its frame.
/// - A `step` has plain parameters, and a body that checks them itself.
/// - A `length` returns a `usize`.
macro_rules! exports {
    (@done [$($text:expr,)*]) => {
        #[doc(hidden)]
        pub const DECLARATIONS: &[(&str, &str)] = &[$($text,)*];
    };
    (@done $texts:tt $(#[$doc:meta])* operation $name:ident(
        $(results: $($result:ident[$result_len:ident]: $result_type:ty),+;)?
        $(single: $single:ident: $single_type:ty as $plain_type:ty;)?
        $(operands: $($operand:ident[$operand_len:ident]: $operand_type:ty),+;)?
        $(value: $value:ident: $value_type:ty;)?
    ) $(short if $is_short:expr,)? |$buffers:ident $(, $options:ident)?| $body:expr; $($rest:tt)*) => {
        exports! {
            @operation $texts $name [$(#[$doc])*] [$($is_short)?] (
                $($($result: *mut $result_type, $result_len: usize,)+)?
                $($single: *mut $single_type,)?
                $($($operand: *const $operand_type, $operand_len: usize,)+)?
                $($value: $value_type,)?
                $($options: *const Options,)?
            ) {
                // SAFETY: the caller keeps the contract at the top of the header.
                guarded(#[inline(always)] || unsafe {
                    let mut $buffers = Buffers::default();
                    $($(let $operand = $buffers.operand($operand, $operand_len)?;)+)?
                    $($(let $result = $buffers.result($result, $result_len)?;)+)?
                    $(let $single = $buffers.single($single.cast::<$plain_type>())?;)?
                    $body
                })
            }
            $($rest)*
        }
    };
    (@operation $texts:tt $name:ident $docs:tt [] $parameters:tt $body:block $($rest:tt)*) => {
        exports! { @one $texts $name $docs [unsafe] $parameters -> Status $body $($rest)* }
    };
    (@operation $texts:tt $name:ident $docs:tt [$is_short:expr] ($($arg:ident: $type:ty,)*) $body:block $($rest:tt)*) => {
        exports! {
            @one $texts $name $docs [unsafe] ($($arg: $type),*) -> Status {
                #[inline(never)]
                unsafe extern "C" fn long($($arg: $type),*) -> Status $body

                if !$is_short {
                    // SAFETY: the contract is the same.
                    return unsafe { long($($arg),*) };
                }
                $body
            }
            $($rest)*
        }
    };
    (@done $texts:tt $(#[$doc:meta])* step $name:ident $parameters:tt $body:block $($rest:tt)*) => {
        exports! {
            @one $texts $name [$(#[$doc])*] [unsafe] $parameters -> Status {
                // SAFETY: the caller keeps the contract at the top of the header.
                guarded(#[inline(always)] || unsafe { $body })
            }
            $($rest)*
        }
    };
    (@done $texts:tt $(#[$doc:meta])* unsafe length $name:ident $parameters:tt $body:block $($rest:tt)*) => {
        exports! { @one $texts $name [$(#[$doc])*] [unsafe] $parameters -> usize $body $($rest)* }
    };
    (@done $texts:tt $(#[$doc:meta])* length $name:ident $parameters:tt $body:block $($rest:tt)*) => {
        exports! { @one $texts $name [$(#[$doc])*] [] $parameters -> usize $body $($rest)* }
    };
    (
        @one [$($text:expr,)*] $name:ident [$($doc:tt)*] [$($unsafe:tt)?] $parameters:tt -> $type:ty $body:block
        $($rest:tt)*
    ) => {
        $($doc)*
        #[unsafe(export_name = symbol!($name))]
        pub $($unsafe)? extern "C" fn $name $parameters -> $type $body

        exports! {
            @done [$($text,)* (symbol!($name), stringify!($($doc)* pub extern "C" fn $name $parameters -> $type {})),]
            $($rest)*
        }
    };
    ($($all:tt)*) => {
        exports! { @done [] $($all)* }
    };
}

/// `options::run`, with the work in line. Behind a call, it would make a short operation a third slower.
macro_rules! run {
    ($len:expr, $options:ident, $buffers:ident, |$by:ident, $scratch:ident| $work:expr) => {
        run(
            $len,
            $options,
            $buffers,
            #[inline(always)]
            |$by, $scratch| $work,
        )
    };
}
