#pragma once

#include <napi.h>

#include <memory>

namespace multigabor {

// Keeps the memory of a Float64Array alive while another thread works on it.
//
// A reference is not enough: the array's owner can transfer its buffer away, and the memory then
// dies with the new owner. So a lease shares the memory's ownership. Where it cannot, or where
// that is not enough either, lib/lending.ts lends a copy.
class Lease {
  public:
    Lease(const Napi::Value &array, int64_t length);
    double *data() const { return data_; }

  private:
    Napi::Reference<Napi::Value> array_;
    std::shared_ptr<void> memory_;
    double *data_;
};

} // namespace multigabor
