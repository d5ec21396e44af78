// The C library picks its exp and log by instruction set, and they differ in the last bit. These
// use only correctly rounded operations, so they give the same bits everywhere. Use them wherever
// a result depends on the value. std::sqrt is correctly rounded already.
#pragma once

namespace fairgrid {

double portable_exp(double x);

/// Needs x > 0.
double portable_log(double x);

/// Needs base >= 0. Whole exponents up to 64 are exact while the result fits in 53 bits.
double portable_pow(double base, double exponent);

}  // namespace fairgrid
