;; An encoding for smooth 32-bit waveforms, such as sound or ground motion. docs/wasm.md gives the
;; interface. Build with: wat2wasm rice.wat
;;
;; Each value is predicted on the line through the two before it. The miss, folded to be unsigned,
;; is stored in a Rice code: miss >> k zeros, a one, and the low k bits. k follows the recent misses,
;; so it is never stored. A miss too great for that is 24 zeros and its 32 bits.
(module
  (memory (export "memory") 0)

  (global $last (mut i32) (i32.const 0))
  (global $slope (mut i32) (i32.const 0))
  ;; Sixteen times the running mean of the misses.
  (global $recent (mut i64) (i64.const 0))
  ;; The place of the next bit, counted from the start of memory.
  (global $bit (mut i64) (i64.const 0))

  (func $prediction (result i32)
    (i32.add (global.get $last) (global.get $slope)))

  (func $k (result i64)
    (i64.sub
      (i64.const 63)
      (i64.clz (i64.or (i64.shr_u (global.get $recent) (i64.const 4)) (i64.const 1)))))

  (func $learn (param $value i32) (param $miss i64) (param $bits i64)
    (global.set $slope (i32.sub (local.get $value) (global.get $last)))
    (global.set $last (local.get $value))
    (global.set $recent
      (i64.add
        (i64.sub (global.get $recent) (i64.shr_u (global.get $recent) (i64.const 4)))
        (local.get $miss)))
    (global.set $bit (i64.add (global.get $bit) (local.get $bits))))

  (func $byte (result i32)
    (i32.wrap_i64 (i64.shr_u (global.get $bit) (i64.const 3))))

  (func $low (param $word i64) (param $count i64) (result i64)
    (i64.and (local.get $word) (i64.sub (i64.shl (i64.const 1) (local.get $count)) (i64.const 1))))

  (func (export "encode")
    (param $in i32) (param $size i32) (param $out i32) (param $room i32) (param $width i32)
    (result i32)
    (local $end i32) (local $value i32) (local $error i32)
    (local $miss i64) (local $k i64) (local $zeros i64) (local $code i64) (local $bits i64)
    (if (i32.ne (local.get $width) (i32.const 4)) (then (return (i32.const -1))))
    (local.set $end (i32.add (local.get $in) (local.get $size)))
    (global.set $bit (i64.shl (i64.extend_i32_u (local.get $out)) (i64.const 3)))
    (loop $values
      ;; Noise does not shrink, and is better left to the built-in encodings.
      (if (i32.ge_u (i32.sub (call $byte) (local.get $out)) (local.get $size))
        (then (return (i32.const -1))))
      (local.set $value (i32.load (local.get $in)))
      (local.set $error (i32.sub (local.get $value) (call $prediction)))
      (local.set $miss
        (i64.extend_i32_u
          (i32.xor
            (i32.shl (local.get $error) (i32.const 1))
            (i32.shr_s (local.get $error) (i32.const 31)))))
      (local.set $k (call $k))
      (local.set $zeros (i64.shr_u (local.get $miss) (local.get $k)))
      (if (i64.lt_u (local.get $zeros) (i64.const 24))
        (then
          (local.set $code
            (i64.shl
              (i64.or
                (i64.shl (call $low (local.get $miss) (local.get $k)) (i64.const 1))
                (i64.const 1))
              (local.get $zeros)))
          (local.set $bits (i64.add (i64.add (local.get $zeros) (local.get $k)) (i64.const 1))))
        (else
          (local.set $code (i64.shl (local.get $miss) (i64.const 24)))
          (local.set $bits (i64.const 56))))
      (i64.store
        (call $byte)
        (i64.or
          (i64.load8_u (call $byte))
          (i64.shl (local.get $code) (i64.and (global.get $bit) (i64.const 7)))))
      (call $learn (local.get $value) (local.get $miss) (local.get $bits))
      (local.set $in (i32.add (local.get $in) (i32.const 4)))
      (br_if $values (i32.lt_u (local.get $in) (local.get $end))))
    (global.set $bit (i64.add (global.get $bit) (i64.const 7)))
    (i32.sub (call $byte) (local.get $out)))

  (func (export "decode")
    (param $in i32) (param $size i32) (param $out i32) (param $room i32) (param $width i32)
    (result i32)
    (local $end i32) (local $value i32) (local $folded i32)
    (local $miss i64) (local $k i64) (local $zeros i64) (local $code i64) (local $bits i64)
    (local.set $end (i32.add (local.get $out) (local.get $room)))
    (global.set $bit (i64.shl (i64.extend_i32_u (local.get $in)) (i64.const 3)))
    (loop $values
      (local.set $code
        (i64.shr_u (i64.load (call $byte)) (i64.and (global.get $bit) (i64.const 7))))
      (local.set $k (call $k))
      (local.set $zeros (i64.ctz (local.get $code)))
      (if (i64.lt_u (local.get $zeros) (i64.const 24))
        (then
          (local.set $bits (i64.add (local.get $zeros) (i64.const 1)))
          (local.set $miss
            (i64.or
              (i64.shl (local.get $zeros) (local.get $k))
              (call $low (i64.shr_u (local.get $code) (local.get $bits)) (local.get $k))))
          (local.set $bits (i64.add (local.get $bits) (local.get $k))))
        (else
          (local.set $miss (call $low (i64.shr_u (local.get $code) (i64.const 24)) (i64.const 32)))
          (local.set $bits (i64.const 56))))
      (local.set $folded (i32.wrap_i64 (local.get $miss)))
      (local.set $value
        (i32.add
          (call $prediction)
          (i32.xor
            (i32.shr_u (local.get $folded) (i32.const 1))
            (i32.sub (i32.const 0) (i32.and (local.get $folded) (i32.const 1))))))
      (i32.store (local.get $out) (local.get $value))
      (call $learn (local.get $value) (local.get $miss) (local.get $bits))
      (local.set $out (i32.add (local.get $out) (i32.const 4)))
      (br_if $values (i32.lt_u (local.get $out) (local.get $end))))
    (local.get $room)))
