package org.rpm4j.query;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.text.PackageText;

/** The formatters of rpm's query format, such as {@code date} in <code>%{BUILDTIME:date}</code>. */
enum ValueFormat {
    STRING,
    ARRAYSIZE,
    SHESCAPE,
    BASE64,
    JSON,
    XML,
    PGPSIG,
    OCTAL,
    HEX,
    DATE,
    DAY,
    PERMS,
    PERMISSIONS,
    DEPFLAGS,
    DEPTYPE,
    FFLAGS,
    HUMANSI,
    HUMANIEC,
    HASHALGO,
    ARMOR,
    TRIGGERTYPE,
    FSTATE,
    VFLAGS,
    FSTATUS,
    EXPAND,
    TAGNAME,
    TAGNUM;

    static Optional<ValueFormat> named(String name) {
        for (ValueFormat format : values()) {
            if (format.name().toLowerCase(Locale.ROOT).equals(name)) return Optional.of(format);
        }
        return Optional.empty();
    }

    String apply(QueryTag tag, Object value, int count, ZoneId zone) {
        return switch (this) {
            case STRING -> plain(value);
            case ARRAYSIZE -> String.valueOf(count);
            case SHESCAPE ->
                value instanceof ByteBuffer
                        ? "(invalid type)"
                        : value instanceof Long
                                ? plain(value)
                                : "'" + plain(value).replace("'", "'\\''") + "'";
            case JSON ->
                value instanceof Long
                        ? plain(value)
                        : json(
                                value instanceof ByteBuffer bytes
                                        ? Base64.getEncoder().encodeToString(PackageText.bytes(bytes))
                                        : plain(value));
            case BASE64 -> value instanceof ByteBuffer bytes ? base64(bytes) : "(not a blob)";
            case XML -> xml(value);
            case ARMOR -> SignatureText.armor(value);
            case EXPAND -> value instanceof String text ? text.replace("%%", "%") : "(not a string)";
            case TAGNAME -> tag.xmlName();
            case TAGNUM -> Integer.toString(tag.number());
            case PGPSIG ->
                value instanceof ByteBuffer || tag.name().equals("OPENPGP")
                        ? SignatureText.describe(value, zone)
                        : "(not a blob)";
            default -> value instanceof Long number ? number(number, zone) : "(not a number)";
        };
    }

    private String number(long number, ZoneId zone) {
        return switch (this) {
            case OCTAL -> Long.toOctalString(number);
            case HEX -> Long.toHexString(number);
            case DATE -> Dates.date(number, zone);
            case DAY -> Dates.day(number, zone);
            case PERMS, PERMISSIONS -> FlagText.permissions((int) number);
            case DEPFLAGS -> FlagText.comparison(number);
            case DEPTYPE -> FlagText.dependencyType(number);
            case FFLAGS -> FlagText.fileFlags(number);
            case TRIGGERTYPE -> FlagText.triggerType(number);
            case FSTATE -> FlagText.fileState(number);
            case VFLAGS -> FlagText.verifyFlags(number, "");
            case FSTATUS -> FlagText.verifyFlags(number, ".");
            case HUMANSI -> human(number, 1000);
            case HUMANIEC -> human(number, 1024);
            default ->
                Hashes.name(number).map(name -> name.replace("SHA-", "SHA")).orElse("Unknown");
        };
    }

    private static String plain(Object value) {
        if (value instanceof ByteBuffer bytes) return HexFormat.of().formatHex(PackageText.bytes(bytes));
        return value instanceof Long number ? Long.toUnsignedString(number) : value.toString();
    }

    private static String human(long number, int step) {
        double size = (double) number;
        int unit = 0;
        for (; size >= step; unit++) size /= step;

        return new BigDecimal(size)
                        .setScale(size > 0 && size < 9.95 ? 1 : 0, RoundingMode.HALF_EVEN)
                        .toPlainString()
                + (unit == 0 ? "" : "KMGTPE".substring(unit - 1, unit));
    }

    private static String json(String text) {
        StringBuilder out = new StringBuilder("\"");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"' || c == '\\') out.append('\\');
            int escape = "\b\f\n\r\t".indexOf(c);
            out.append(
                    escape >= 0
                            ? "\\" + "bfnrt".charAt(escape)
                            : c < ' ' ? "\\u" + HexFormat.of().toHexDigits(c) : String.valueOf(c));
        }
        return out.append('"').toString();
    }

    private static String base64(ByteBuffer bytes) {
        return Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(PackageText.bytes(bytes)) + "\n";
    }

    private static String xml(Object value) {
        String element = value instanceof Long ? "integer" : value instanceof ByteBuffer ? "base64" : "string";
        String text = value instanceof ByteBuffer bytes
                ? base64(bytes)
                : plain(value).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return text.isEmpty() ? "\t<" + element + "/>" : "\t<" + element + ">" + text + "</" + element + ">";
    }
}
