/* The mobility of a four-bar linkage, and one of its poses.
 *
 *   cc linkage.c $(pkg-config --cflags --libs realdim) -o linkage && ./linkage
 */
#include <realdim.h>
#include <stdio.h>

int main(void) {
    /* The joints (a, b) and (c, d) hang from (0, 0) and (4, 0), and a bar joins them. */
    const char *bars = "a^2 + b^2 = 1, (c - 4)^2 + d^2 = 9, (a - c)^2 + (b - d)^2 = 16";
    realdim_system *system = NULL;
    realdim_options *options = NULL;
    realdim_result *result = NULL;

    int failed = realdim_system_parse(bars, "a,b,c,d", &system) || realdim_options_new(&options) ||
                 realdim_options_set_timeout(options, 60) || realdim_options_set_point(options, 1) ||
                 realdim_dimension(system, options, &result);
    if (failed) {
        fprintf(stderr, "linkage: %s\n", realdim_last_error());
    } else {
        printf("dimension %d\n", realdim_result_dimension(result));
        double value;
        for (size_t i = 0; realdim_result_point_approx(result, i, &value) == REALDIM_OK; i++)
            printf("%s = %g\n", realdim_result_variable(result, i), value);
    }

    realdim_result_free(result);
    realdim_options_free(options);
    realdim_system_free(system);
    return failed;
}
