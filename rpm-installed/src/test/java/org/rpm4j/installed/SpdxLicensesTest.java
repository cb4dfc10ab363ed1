package org.rpm4j.installed;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpdxLicensesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "MIT | MIT",
                "(GPLv2+ or LGPLv3+) and BSD | (GPL-2.0-or-later OR LGPL-3.0-or-later) AND LicenseRef-1-BSD",
                "GPL-3.0-or-later WITH GCC-exception-3.1 | GPL-3.0-or-later WITH GCC-exception-3.1",
                "GPLv3+ with exceptions | LicenseRef-1-GPLv3-with-exceptions",
                "MIT (see file) | LicenseRef-1-MIT-see-file-",
                "GPL 2 or later | LicenseRef-1-GPL-2-or-later"
            })
    void tagsBecomeExpressionsOfTheSpdxGrammar(String tag, String expression) {
        assertThat(new SpdxLicenses().expressionOf(tag)).isEqualTo(expression);
    }
}
