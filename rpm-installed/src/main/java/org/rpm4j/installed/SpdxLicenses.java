package org.rpm4j.installed;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.rpm4j.repo.internal.json.Json;

/**
 * Turns License tags, which are free text, into SPDX expressions. A name that is not known to be on SPDX's list is
 * declared as a licence of the document, which is always valid.
 */
final class SpdxLicenses {
    private static final Pattern OPERATOR = Pattern.compile("\\s++(?i:and|or)\\s++(?!later)|[()]");

    /** The identifiers of the licences that are common in distributions, apart from the GNU ones. */
    private static final Pattern LISTED = Pattern.compile(
            "0BSD|AFL-(2\\.[01]|3\\.0)|Apache-(1\\.[01]|2\\.0)|Artistic-(1\\.0(-Perl)?|2\\.0)|Beerware|blessing"
                    + "|BSD-[1234]-Clause|BSD-2-Clause-Patent|BSD-4-Clause-UC|BSL-1\\.0|BUSL-1\\.1|bzip2-1\\.0\\.6|CC0-1\\.0"
                    + "|CC-BY(-NC)?(-SA|-ND)?-(2\\.[05]|[34]\\.0)|CDDL-1\\.[01]|CPL-1\\.0|curl|Elastic-2\\.0|EPL-[12]\\.0|EUPL-1\\.[12]"
                    + "|FSFAP|FSFUL(LR)?|FTL|HPND(-sell-variant)?|ICU|IJG|Info-ZIP|IPL-1\\.0|ISC|Libpng|libtiff|LPPL-1\\.3[ac]"
                    + "|MIT(-0|-CMU|-open-group)?|MPL-(1\\.[01]|2\\.0)|MS-[PR]L|MulanPSL-[12]\\.0|NCSA|NTP|OFL-1\\.[01]|OLDAP-2\\.8"
                    + "|OpenSSL|OSL-(2\\.[01]|3\\.0)|PHP-3\\.01?|PostgreSQL|PSF-2\\.0|Python-2\\.0(\\.1)?|QPL-1\\.0|Ruby|Sendmail|Sleepycat"
                    + "|SSPL-1\\.0|TCL|Unicode-(3\\.0|DFS-201[56])|Unlicense|UPL-1\\.0|Vim|W3C|WTFPL|X11|Zlib|ZPL-2\\.[01]"
                    + "|(A?GPL-[13]\\.0|GPL-2\\.0|LGPL-(2\\.[01]|3\\.0)|GFDL-1\\.[123])(-only|-or-later|\\+)?");

    private static final Pattern EXCEPTION = Pattern.compile(
            "(GCC-exception-(2\\.0|3\\.1)|Autoconf-exception-[23]\\.0|Bison-exception-2\\.2|Classpath-exception-2\\.0|Font-exception-2\\.0|(LLVM|Libtool|Texinfo)-exception|Linux-syscall-note)");

    /** Fedora's older names that mean exactly one SPDX licence. */
    private static final Map<String, String> OLDER_NAMES = Map.ofEntries(
            Map.entry("GPL+", "GPL-1.0-or-later"),
            Map.entry("GPLv2", "GPL-2.0-only"),
            Map.entry("GPLv2+", "GPL-2.0-or-later"),
            Map.entry("GPLv3", "GPL-3.0-only"),
            Map.entry("GPLv3+", "GPL-3.0-or-later"),
            Map.entry("LGPLv2+", "LGPL-2.0-or-later"),
            Map.entry("LGPLv3", "LGPL-3.0-only"),
            Map.entry("LGPLv3+", "LGPL-3.0-or-later"),
            Map.entry("AGPLv3", "AGPL-3.0-only"),
            Map.entry("AGPLv3+", "AGPL-3.0-or-later"),
            Map.entry("ASL 2.0", "Apache-2.0"),
            Map.entry("MPLv1.1", "MPL-1.1"),
            Map.entry("MPLv2.0", "MPL-2.0"),
            Map.entry("Boost", "BSL-1.0"),
            Map.entry("zlib", "Zlib"));

    private final Map<String, String> references = new LinkedHashMap<>();

    String expressionOf(String tag) {
        List<String> parts = new ArrayList<>();
        int end = 0;
        for (MatchResult operator : OPERATOR.matcher(tag).results().toList()) {
            parts.add(tag.substring(end, operator.start()).strip());
            parts.add(operator.group().strip().toUpperCase(Locale.ROOT));
            end = operator.end();
        }
        parts.add(tag.substring(end).strip());
        parts.removeIf(String::isEmpty);
        if (!isExpression(parts)) return referenceTo(tag);
        return parts.stream()
                .map(part -> isName(part) ? identifierOf(part) : part)
                .collect(Collectors.joining(" "))
                .replace("( ", "(")
                .replace(" )", ")");
    }

    /** Returns the declarations of the references that the expressions so far have used. */
    List<Object> declarations() {
        return Json.array(
                references.entrySet(),
                entry -> Json.object(
                        "licenseId", entry.getValue(), "name", entry.getKey(), "extractedText", entry.getKey()));
    }

    private static boolean isName(String part) {
        return !Set.of("AND", "OR", "(", ")").contains(part);
    }

    private static boolean isExpression(List<String> parts) {
        int depth = 0;
        boolean afterOperand = false;
        for (String part : parts) {
            if (afterOperand == (isName(part) || part.equals("("))) return false;
            if (part.equals("(")) depth++;
            if (part.equals(")") && --depth < 0) return false;
            afterOperand = isName(part) || part.equals(")");
        }
        return afterOperand && depth == 0;
    }

    private String identifierOf(String name) {
        String[] words = name.split(" (?i:with) ", 2);
        String license = OLDER_NAMES.getOrDefault(words[0], words[0]);
        if (!LISTED.matcher(license).matches()) return referenceTo(name);
        if (words.length == 1) return license;
        return EXCEPTION.matcher(words[1]).matches() ? license + " WITH " + words[1] : referenceTo(name);
    }

    private String referenceTo(String name) {
        String words = name.replaceAll("[^A-Za-z0-9.]+", "-");
        int number = references.size() + 1;
        return references.computeIfAbsent(
                name, key -> "LicenseRef-" + number + "-" + words.substring(0, Math.min(60, words.length())));
    }
}
