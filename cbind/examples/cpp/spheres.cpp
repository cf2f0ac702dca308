// The sphere x^2 + y^2 + z^2 = r^2 cut by planes z = h: a circle, a point and nothing. With r = 10^40 and h within 1
// of it, no floating-point number could tell the three apart.
#include <gmpxx.h>
#include <realdim.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

template <class T> using Owner = std::unique_ptr<T, void (*)(T *)>;

// make calls a constructor of the library, and returns the owner of the handle.
template <class T, class Constructor, class... Args> Owner<T> make(Constructor create, void (*free)(T *), Args... args) {
    T *handle = nullptr;
    realdim_status status = create(args..., &handle);
    Owner<T> owner(handle, free);
    if (status != REALDIM_OK)
        throw std::runtime_error(realdim_last_error());
    return owner;
}

int main() try {
    // With a pool, later calls reuse the processes of the first.
    auto pool = make(realdim_pool_new, realdim_pool_free);
    auto options = make(realdim_options_new, realdim_options_free);
    realdim_options_set_pool(options.get(), pool.get());

    const mpz_class r("1" + std::string(40, '0'));
    for (int offset : {-1, 0, 1}) {
        const size_t lengths[] = {4, 2};
        const mpz_class values[] = {1, 1, 1, -r * r, 1, -(r + offset)};
        const uint32_t exponents[] = {2, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, // x^2, y^2, z^2, 1
                                      0, 0, 1, 0, 0, 0};                  // z, 1
        std::vector<mpz_srcptr> coefficients;
        for (const mpz_class &value : values)
            coefficients.push_back(value.get_mpz_t());

        auto system = make(realdim_system_from_mpz, realdim_system_free, 3, nullptr, 2, lengths, nullptr,
                           coefficients.data(), exponents);
        auto result = make(realdim_dimension, realdim_result_free, system.get(), options.get());
        std::cout << "h - r = " << offset << ": dimension " << realdim_result_dimension(result.get()) << '\n';
    }
} catch (const std::exception &error) {
    std::cerr << "spheres: " << error.what() << '\n';
    return 1;
}
