//! One declaration for each exported function.

/// Defines the exported functions for the type `Limb`, and `DECLARATIONS`, their text for cbindgen, which expands no macro.
///
/// - An `operation` lists its buffers as `pointer[length]: Item`, in the order of its parameters. `single` is a result of
///   one item, with its type in C and a type of that size for which any bytes are valid. Plain values follow, and then
///   the options. The body has the buffers as checked slices, and may call the unsafe functions that take the options.
/// - A `length` returns a `usize`.
macro_rules! exports {
    (@done [$($text:expr,)*]) => {
        #[doc(hidden)]
        pub const DECLARATIONS: &[(&str, &str)] = &[$($text,)*];
    };
    (@done $texts:tt $(#[$doc:meta])* operation $name:ident(
        $(results: $($result:ident[$result_len:ident]: $result_type:ty),+;)?
        $(single: $single:ident: $single_type:ty as $plain_type:ty;)?
        operands: $($operand:ident[$operand_len:ident]: $operand_type:ty),+
        $(; $value:ident: $value_type:ty)?
    ) |$buffers:ident, $options:ident| $body:expr; $($rest:tt)*) => {
        exports! {
            @one $texts $name [$(#[$doc])*] [unsafe] (
                $($($result: *mut $result_type, $result_len: usize,)+)?
                $($single: *mut $single_type,)?
                $($operand: *const $operand_type, $operand_len: usize,)+
                $($value: $value_type,)?
                $options: *const Options
            ) -> Status {
                // SAFETY: the caller keeps the contract at the top of the header.
                guarded(|| unsafe {
                    let mut $buffers = Buffers::default();
                    $(let $operand = $buffers.operand($operand, $operand_len)?;)+
                    $($(let $result = $buffers.result($result, $result_len)?;)+)?
                    $(let $single = $buffers.single($single.cast::<$plain_type>())?;)?
                    $body
                })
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
