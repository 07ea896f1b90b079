// The exported functions. `lib.rs` includes this file for each type of limb.

exports! {
    /// `out = a * b`. `out` has at least `a_len + b_len` limbs, and is padded with zeros.
    operation mul(results: out[out_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;)
        short if is_short(out_len, a_len, b_len),
        |buffers, options| product(out, a, Some(b), options, buffers);

    /// The scratch of `mul`.
    length mul_scratch_len(a_len: usize, b_len: usize, threads: usize) {
        scratch_len::<Limb>(product_can_exist(a_len, b_len), threads, |by| by.multiplier().scratch_len(a_len, b_len))
    }

    /// `out = a * a`. `out` has at least `2 * a_len` limbs, and is padded with zeros.
    operation sqr(results: out[out_len]: Limb; operands: a[a_len]: Limb;)
        short if is_short(out_len, a_len, a_len),
        |buffers, options| product(out, a, None, options, buffers);

    /// The scratch of `sqr`.
    length sqr_scratch_len(a_len: usize, threads: usize) {
        scratch_len::<Limb>(product_can_exist(a_len, a_len), threads, |by| by.multiplier().sqr_scratch_len(a_len))
    }

    /// Scratch that suffices for every `mul` and `sqr` of operands up to these lengths.
    length max_scratch_len(a_len: usize, b_len: usize, threads: usize) {
        scratch_len::<Limb>(product_can_exist(a_len, b_len), threads, |by| by.multiplier().max_scratch_len(a_len, b_len))
    }

    /// Scratch that suffices for every function here whose operands and results have at most `len` limbs. Digits
    /// count as their `max_limbs`, and a batch as all its moduli. It never falls as `len` grows.
    length arithmetic_max_scratch_len(len: usize, threads: usize) {
        scratch_len::<Limb>(true, threads, |by| by.max_scratch_len(len))
    }

    /// `acc += a * b`, with what leaves the top in `*carry`. `acc` has at least `a_len + b_len` limbs.
    operation add_mul(results: acc[acc_len]: Limb; single: carry: bool as u8; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| {
            by.try_add_mul(acc, a, b, scratch).map(|bit| *carry = bit.into())
        });

    /// `acc -= a * b`, with what leaves the top in `*borrow`. `acc` has at least `a_len + b_len` limbs.
    operation sub_mul(results: acc[acc_len]: Limb; single: borrow: bool as u8; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| {
            by.try_sub_mul(acc, a, b, scratch).map(|bit| *borrow = bit.into())
        });

    /// The scratch of `add_mul` and of `sub_mul`.
    length add_mul_scratch_len(a_len: usize, b_len: usize, threads: usize) {
        scratch_len::<Limb>(product_can_exist(a_len, b_len), threads, |by| by.add_mul_scratch_len(a_len, b_len))
    }

    /// The low `out_len` limbs of `a * b`.
    operation mul_low(results: out[out_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| by.try_mul_low(out, a, b, scratch));

    /// The scratch of `mul_low`.
    length mul_low_scratch_len(out_len: usize, a_len: usize, b_len: usize, threads: usize) {
        let is_accepted = can_exist::<Limb>(out_len.max(a_len).max(b_len));
        scratch_len::<Limb>(is_accepted, threads, |by| by.mul_low_scratch_len(out_len, a_len, b_len))
    }

    /// The top `out_len` of the `a_len + b_len` limbs of `a * b`, exactly.
    operation mul_high(results: out[out_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| by.try_mul_high(out, a, b, scratch));

    /// The scratch of `mul_high`.
    length mul_high_scratch_len(out_len: usize, a_len: usize, b_len: usize, threads: usize) {
        let is_accepted = product_can_exist(a_len, b_len) && out_len <= a_len + b_len;
        scratch_len::<Limb>(is_accepted, threads, |by| by.mul_high_scratch_len(out_len, a_len, b_len))
    }

    /// `out = a * b` modulo the largest number of `out_len` limbs, and below it.
    operation mul_wrapped(results: out[out_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(out_len, options, buffers, |by, scratch| by.try_mul_wrapped(out, a, b, scratch));

    /// The scratch of `mul_wrapped`.
    length mul_wrapped_scratch_len(out_len: usize, a_len: usize, b_len: usize, threads: usize) {
        let is_accepted = can_exist::<Limb>(out_len.max(a_len).max(b_len));
        scratch_len::<Limb>(is_accepted, threads, |by| by.mul_wrapped_scratch_len(out_len, a_len, b_len))
    }

    /// The next length from `min` at which `mul_wrapped` is fast.
    length wrapped_len(min: usize) {
        length_of::<Limb>(can_exist::<Limb>(min), || toom_std::wrapped_len::<Limb>(min))
    }

    /// Divides `a` by `b`. With n the limbs of `b` after its leading zeros, the remainder has at least n
    /// limbs, and the quotient at least `a_len + 1 - n`. Both are padded with zeros.
    operation div_rem(
        results: quotient[quotient_len]: Limb, remainder[remainder_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;
    )
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| {
            by.try_div_rem(quotient, remainder, a, b, scratch)
        });

    /// The scratch of `div_rem`. It takes the divisor itself, whose leading zeros do not count.
    unsafe length div_rem_scratch_len(a_len: usize, b: *const Limb, b_len: usize, threads: usize) {
        // SAFETY: the caller keeps the contract at the top of the header.
        let b = unsafe { Buffers::default().operand(b, b_len) }.unwrap_or_default();
        let is_accepted = can_exist::<Limb>(a_len) && b.iter().rev().any(|&limb| limb != 0);
        scratch_len::<Limb>(is_accepted, threads, |by| by.div_rem_scratch_len(a_len, b))
    }

    /// Divides `a` by a `b` that leaves no remainder. If it does, the quotient is some other value. `quotient` is as for
    /// `div_rem`.
    operation div_exact(results: quotient[quotient_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(a_len, options, buffers, |by, scratch| by.try_div_exact(quotient, a, b, scratch));

    /// The scratch of `div_exact`.
    length div_exact_scratch_len(a_len: usize, b_len: usize, threads: usize) {
        let is_accepted = b_len > 0 && can_exist::<Limb>(a_len.max(b_len));
        scratch_len::<Limb>(is_accepted, threads, |by| by.div_exact_scratch_len(a_len, b_len))
    }

    /// `a` modulo one limb.
    operation rem_limb(single: remainder: Limb as Limb; operands: a[a_len]: Limb; value: divisor: Limb;)
        |buffers| toom_std::try_rem_limb(a, divisor).map(|limb| *remainder = limb).map_err(Status::from);

    /// `acc *= factor`, with the limb that leaves the top in `*carry`.
    operation mul_limb(results: acc[acc_len]: Limb; single: carry: Limb as Limb; value: factor: Limb;)
        |buffers| {
            *carry = toom_std::mul_limb(acc, factor);
            Ok(())
        };

    /// `acc <<= bits`, for less than a limb. The bits that leave the top go to the bottom of `*pushed_out`.
    operation shl(results: acc[acc_len]: Limb; single: pushed_out: Limb as Limb; value: bits: u32;)
        |buffers| toom_std::try_shl(acc, bits).map(|limb| *pushed_out = limb).map_err(Status::from);

    /// `acc >>= bits`, for less than a limb. The bits that leave the bottom go to the top of `*pushed_out`.
    operation shr(results: acc[acc_len]: Limb; single: pushed_out: Limb as Limb; value: bits: u32;)
        |buffers| toom_std::try_shr(acc, bits).map(|limb| *pushed_out = limb).map_err(Status::from);

    /// The square root of `a`, rounded down, and `a` less the square of that. With n for half of the limbs of `a` after its
    /// leading zeros, rounded up, the root has at least n limbs, and the remainder n + 1. Both are padded with zeros.
    operation sqrt_rem(results: root[root_len]: Limb, remainder[remainder_len]: Limb; operands: a[a_len]: Limb;)
        |buffers, options| run!(a_len, options, buffers, |by, scratch| by.try_sqrt_rem(root, remainder, a, scratch));

    /// The scratch of `sqrt_rem`.
    length sqrt_rem_scratch_len(a_len: usize, threads: usize) {
        scratch_len::<Limb>(can_exist::<Limb>(a_len), threads, |by| by.sqrt_rem_scratch_len(a_len))
    }

    /// The root of `a` of this degree, rounded down, and whether it is exact. Degree 2 is the square root without its
    /// remainder. `root` has at least the limbs of `a` after its leading zeros, over the degree and rounded up, and is
    /// padded with zeros.
    operation nth_root(results: root[root_len]: Limb; single: is_exact: bool as u8; operands: a[a_len]: Limb; value: degree: u32;)
        |buffers, options| run!(a_len, options, buffers, |by, scratch| {
            by.try_nth_root(root, a, degree, scratch).map(|found| *is_exact = found.into())
        });

    /// The scratch of `nth_root`.
    length nth_root_scratch_len(a_len: usize, degree: u32, threads: usize) {
        scratch_len::<Limb>(can_exist::<Limb>(a_len), threads, |by| by.nth_root_scratch_len(a_len, degree))
    }

    /// The greatest common divisor, padded with zeros. `out` has at least the limbs of the shorter operand after its
    /// leading zeros, or of the other if one is zero. The gcd of 0 and 0 is 0.
    operation gcd(results: out[out_len]: Limb; operands: a[a_len]: Limb, b[b_len]: Limb;)
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| by.try_gcd(out, a, b, scratch).map(drop));

    /// The Jacobi symbol (a/n) for an odd `n`: 0 if they share a factor, and otherwise 1 or -1.
    operation jacobi(single: symbol: i32 as i32; operands: a[a_len]: Limb, n[n_len]: Limb;)
        |buffers, options| run!(a_len.max(n_len), options, buffers, |by, scratch| {
            by.try_jacobi(a, n, scratch).map(|found| *symbol = found.into())
        });

    /// The scratch of `gcd` and of `jacobi`.
    length gcd_scratch_len(a_len: usize, b_len: usize, threads: usize) {
        scratch_len::<Limb>(can_exist::<Limb>(a_len.max(b_len)), threads, |by| by.gcd_scratch_len(a_len, b_len))
    }

    /// NOT CONSTANT-TIME: never give it a private key. The gcd, and the smallest cofactors: gcd = y * b - x * a if
    /// `*is_x_negative`, and otherwise x * a - y * b. `gcd` is as for that function. `x` has at least the limbs of `b`,
    /// and `y` those of `a`, after their leading zeros and at least one. If `y_len` is 0, y is not computed.
    operation gcd_ext(
        results: gcd[gcd_len]: Limb, x[x_len]: Limb, y[y_len]: Limb; single: is_x_negative: bool as u8;
        operands: a[a_len]: Limb, b[b_len]: Limb;
    )
        |buffers, options| run!(a_len.max(b_len), options, buffers, |by, scratch| {
            let y = (y_len > 0).then_some(&mut *y);
            by.try_gcd_ext(gcd, x, y, a, b, scratch).map(|sign| *is_x_negative = sign.into())
        });

    /// The scratch of `gcd_ext`.
    length gcd_ext_scratch_len(a_len: usize, b_len: usize, threads: usize) {
        scratch_len::<Limb>(can_exist::<Limb>(a_len.max(b_len)), threads, |by| by.gcd_ext_scratch_len(a_len, b_len))
    }

    /// NOT CONSTANT-TIME: never give it a private key. The inverse of `a` modulo `modulus`, below that, or else
    /// `TOOM_STATUS_NO_INVERSE`. `out` has at least the limbs of the modulus after its leading zeros, and is padded
    /// with zeros.
    operation inv_mod(results: out[out_len]: Limb; operands: a[a_len]: Limb, modulus[modulus_len]: Limb;)
        |buffers, options| run!(a_len.max(modulus_len), options, buffers, |by, scratch| {
            by.try_inv_mod(out, a, modulus, scratch)?.then_some(()).ok_or(Error::NoInverse)
        });

    /// The scratch of `inv_mod`.
    length inv_mod_scratch_len(a_len: usize, modulus_len: usize, threads: usize) {
        let is_accepted = modulus_len > 0 && can_exist::<Limb>(a_len.max(modulus_len));
        scratch_len::<Limb>(is_accepted, threads, |by| by.inv_mod_scratch_len(a_len, modulus_len))
    }

    /// Writes the digits of `a`, and their number to `*count`. They are values and not characters, the most
    /// significant first, with no leading zero; zero is one digit. `max_digits` of them suffice.
    operation to_radix(
        results: digits[digits_len]: u8; single: count: usize as usize; operands: a[a_len]: Limb; value: radix: u32;
    )
        |buffers, options| run!(a_len, options, buffers, |by, scratch| {
            by.try_to_radix(digits, a, radix, scratch).map(|written| *count = written)
        });

    /// The scratch of `to_radix`.
    length to_radix_scratch_len(a_len: usize, radix: u32, threads: usize) {
        let is_accepted = can_exist::<u8>(toom_std::max_digits::<Limb>(a_len, radix)) && can_exist::<Limb>(a_len);
        scratch_len::<Limb>(is_accepted, threads, |by| by.to_radix_scratch_len(a_len, radix))
    }

    /// Digits that suffice for any number of `len` limbs.
    length max_digits(len: usize, radix: u32) {
        length_of::<u8>(can_exist::<Limb>(len), || toom_std::max_digits::<Limb>(len, radix))
    }

    /// Writes the value of `digits`, padded with zeros, and its length without those to `*count`.
    /// `max_limbs` suffice. On `TOOM_STATUS_DIGIT`, `*count` is the position of the first bad digit.
    operation from_radix(
        results: out[out_len]: Limb; single: count: usize as usize; operands: digits[digits_len]: u8; value: radix: u32;
    )
        |buffers, options| run!(digits_len / size_of::<Limb>(), options, buffers, |by, scratch| {
            let outcome = by.try_from_radix(out, digits, radix, scratch);
            if let Ok(index) | Err(Error::Digit { position: index, .. }) = outcome {
                *count = index;
            }
            outcome.map(drop)
        });

    /// The scratch of `from_radix`.
    length from_radix_scratch_len(digits_len: usize, radix: u32, threads: usize) {
        scratch_len::<Limb>(can_exist::<u8>(digits_len), threads, |by| by.from_radix_scratch_len(digits_len, radix))
    }

    /// Limbs that suffice for any number of `digits_len` digits.
    length max_limbs(digits_len: usize, radix: u32) {
        length_of::<Limb>(can_exist::<u8>(digits_len), || toom_std::max_limbs::<Limb>(digits_len, radix))
    }

    /// NOT CONSTANT-TIME: never give it a private key. `out = base^exponent mod modulus`, where 0^0 is 1. `out` has
    /// at least the limbs of the modulus after its leading zeros, and is padded with zeros.
    operation pow_mod(
        results: out[out_len]: Limb; operands: base[base_len]: Limb, exponent[exponent_len]: Limb, modulus[modulus_len]: Limb;
    )
        |buffers, options| {
            let need = |by: &Operations<Limb>| first_power_scratch(by, [base, exponent, modulus]);
            run_sized(modulus_len, options, buffers, need, |by, scratch| {
                by.try_pow_mod(out, base, exponent, modulus, scratch)
            })
        };

    /// The scratch of `pow_mod`, for any base. It takes the modulus itself, whose leading zeros do not count.
    unsafe length pow_mod_scratch_len(exponent_len: usize, modulus: *const Limb, modulus_len: usize, threads: usize) {
        // SAFETY: the caller keeps the contract at the top of the header.
        let modulus = unsafe { Buffers::default().operand(modulus, modulus_len) }.unwrap_or_default();
        scratch_len::<Limb>(can_exist::<Limb>(exponent_len), threads, |by| by.pow_mod_scratch_len(exponent_len, modulus))
    }

    /// NOT CONSTANT-TIME: never give it a private key. `pow_mod` for each of `count` jobs. The results follow each
    /// other in `out`, each in its `modulus_len` limbs, and then zeros. Jobs of similar lengths are fastest side by side.
    operation pow_mod_many(results: out[out_len]: Limb; operands: jobs[count]: PowerJob;)
        |buffers, options| batch(out, jobs, options, buffers);

    /// The scratch of `pow_mod_many`.
    unsafe length pow_mod_many_scratch_len(jobs: *const PowerJob, count: usize, threads: usize) {
        // SAFETY: the caller keeps the contract at the top of the header.
        let jobs = unsafe { Buffers::default().operand(jobs, count) };
        // SAFETY: as above.
        scratch_len::<Limb>(jobs.is_ok(), threads, |by| unsafe { batch_need(by, jobs.unwrap_or_default()) })
    }

    /// NOT CONSTANT-TIME: never give it a private key. Prepares a modulus for the `modulus_` steps, which any number of threads
    /// may then call at once. It allocates, so end it with `modulus_free`. The steps use up to `threads` threads.
    ///
    /// A residue is `modulus_residue_len` limbs in a form that only this modulus knows. Congruent numbers have equal residues,
    /// and that of zero is all zeros. The result of a step may be the very same limbs as an operand.
    step modulus_new(prepared: *mut *mut Modulus, modulus: *const Limb, modulus_len: usize, threads: usize) {
        let mut buffers = Buffers::default();
        let (modulus, prepared) = (buffers.operand(modulus, modulus_len)?, buffers.claim(prepared, 1)?);
        let handle = Modulus(Allocating::new(on_threads(threads)).prepare_modulus(modulus)?);
        prepared.write(Box::into_raw(Box::new(handle)));
        Ok(())
    }

    /// Frees a modulus from `modulus_new`, or does nothing for null.
    step modulus_free(modulus: *mut Modulus) {
        drop((!modulus.is_null()).then(|| Box::from_raw(modulus)));
        Ok(())
    }

    /// The limbs of a residue.
    unsafe length modulus_residue_len(modulus: *const Modulus) {
        // SAFETY: the caller keeps the contract at the top of the header.
        unsafe { modulus.as_ref() }.map_or(usize::MAX, |it| it.0.residue_len())
    }

    /// The scratch of every step, where a power has an exponent of up to `exponent_len` limbs. Of its options, a step takes
    /// only the scratch.
    unsafe length modulus_scratch_len(modulus: *const Modulus, exponent_len: usize) {
        // SAFETY: the caller keeps the contract at the top of the header.
        unsafe { modulus.as_ref() }.map_or(usize::MAX, |it| it.0.pow_scratch_len(exponent_len).max(it.0.inv_scratch_len()))
    }

    /// The residue of `a`, which may have any length.
    step modulus_to_residue(modulus: *const Modulus, out: *mut Limb, len: usize, a: *const Limb, a_len: usize, options: *const Options) {
        let mut step = Step::new(modulus, len)?;
        let (a, out) = (step.buffers.operand(a, a_len)?, step.buffers.result(out, len)?);
        step.with_scratch(options, |modulus, scratch| modulus.to_residue(out, a, scratch))
    }

    /// The value of a residue. `out` has at least the limbs of the modulus after its leading zeros, and is padded with zeros.
    step modulus_from_residue(modulus: *const Modulus, out: *mut Limb, out_len: usize, a: *const Limb, len: usize, options: *const Options) {
        let mut step = Step::new(modulus, len)?;
        let (a, out) = (step.residue(a)?, step.value(out, out_len)?);
        step.with_scratch(options, |modulus, scratch| modulus.from_residue(out, a, scratch))
    }

    /// `out = a + b`, for residues of `len` limbs.
    step modulus_add(modulus: *const Modulus, out: *mut Limb, a: *const Limb, b: *const Limb, len: usize) {
        let mut step = Step::new(modulus, len)?;
        match step.operands(out, [a, b])? {
            (out, [Some(a), Some(b)]) => step.modulus.add(out, a, b),
            (out, [Some(other), None] | [None, Some(other)]) => step.modulus.add_assign(out, other),
            (out, [None, None]) => step.modulus.double_assign(out),
        }
        Ok(())
    }

    /// `out = a - b`.
    step modulus_sub(modulus: *const Modulus, out: *mut Limb, a: *const Limb, b: *const Limb, len: usize) {
        let mut step = Step::new(modulus, len)?;
        match step.operands(out, [a, b])? {
            (out, [Some(a), Some(b)]) => step.modulus.sub(out, a, b),
            (out, [None, Some(b)]) => step.modulus.sub_assign(out, b),
            (out, [Some(a), None]) => {
                step.modulus.sub_assign(out, a);
                step.modulus.neg_assign(out);
            }
            (out, [None, None]) => out.fill(0),
        }
        Ok(())
    }

    /// `out = a * b`. The same pointer twice is squared.
    step modulus_mul(modulus: *const Modulus, out: *mut Limb, a: *const Limb, b: *const Limb, len: usize, options: *const Options) {
        let mut step = Step::new(modulus, len)?;
        let (out, operands) = step.operands(out, [a, b])?;
        step.with_scratch(options, |modulus, scratch| match operands {
            [Some(a), Some(b)] if std::ptr::eq(a, b) => modulus.sqr(out, a, scratch),
            [Some(a), Some(b)] => modulus.mul(out, a, b, scratch),
            [Some(other), None] | [None, Some(other)] => modulus.mul_assign(out, other, scratch),
            [None, None] => modulus.sqr_assign(out, scratch),
        })
    }

    /// `acc *= factor`, which is a plain number.
    step modulus_mul_limb(modulus: *const Modulus, acc: *mut Limb, len: usize, factor: Limb, options: *const Options) {
        let mut step = Step::new(modulus, len)?;
        let acc = step.accumulator(acc)?;
        step.with_scratch(options, |modulus, scratch| modulus.mul_limb_assign(acc, factor, scratch))
    }

    /// `acc = -acc`.
    step modulus_neg(modulus: *const Modulus, acc: *mut Limb, len: usize) {
        let mut step = Step::new(modulus, len)?;
        step.accumulator(acc).map(|acc| step.modulus.neg_assign(acc))
    }

    /// `acc /= 2`, or `TOOM_STATUS_NO_INVERSE` if the modulus is even.
    step modulus_halve(modulus: *const Modulus, acc: *mut Limb, len: usize) {
        let mut step = Step::new(modulus, len)?;
        let acc = step.accumulator(acc)?;
        step.modulus.is_odd().then(|| step.modulus.halve_assign(acc)).ok_or(Status::NoInverse)
    }

    /// Raises `acc` to a power, which is a plain number.
    step modulus_pow(modulus: *const Modulus, acc: *mut Limb, len: usize, exponent: *const Limb, exponent_len: usize, options: *const Options) {
        let mut step = Step::new(modulus, len)?;
        let (exponent, acc) = (step.buffers.operand(exponent, exponent_len)?, step.accumulator(acc)?);
        step.need = step.modulus.pow_scratch_len(exponent_len);
        step.with_scratch(options, |modulus, scratch| modulus.pow_assign(acc, exponent, scratch))
    }

    /// Sets `gcd` to the greatest common divisor of `a` and the modulus. If that is 1, `out` is the inverse of `a`. Otherwise
    /// `out` is zero, and the status is `TOOM_STATUS_NO_INVERSE`. `gcd` is as the result of `modulus_from_residue`. Here `out`
    /// may not be `a`.
    step modulus_inv(modulus: *const Modulus, out: *mut Limb, gcd: *mut Limb, gcd_len: usize, a: *const Limb, len: usize, options: *const Options) {
        let (mut step, mut exists) = (Step::new(modulus, len)?, false);
        let (a, out, gcd) = (step.residue(a)?, step.buffers.result(out, len)?, step.value(gcd, gcd_len)?);
        step.need = step.modulus.inv_scratch_len();
        step.with_scratch(options, |modulus, scratch| exists = modulus.inv(out, gcd, a, scratch))?;
        exists.then_some(()).ok_or(Status::NoInverse)
    }
}
