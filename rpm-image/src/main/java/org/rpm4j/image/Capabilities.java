package org.rpm4j.image;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.internal.text.Syntax;

/** Converts the text of {@code %caps} to the value of the extended attribute security.capability. */
final class Capabilities {
    /** In the order of Linux's numbers. */
    private static final List<String> NAMES = List.of(
            ("chown dac_override dac_read_search fowner fsetid kill setgid setuid setpcap linux_immutable net_bind_service"
                            + " net_broadcast net_admin net_raw ipc_lock ipc_owner sys_module sys_rawio sys_chroot sys_ptrace sys_pacct"
                            + " sys_admin sys_boot sys_nice sys_resource sys_time sys_tty_config mknod lease audit_write audit_control"
                            + " setfcap mac_override mac_admin syslog wake_alarm block_suspend audit_read perfmon bpf checkpoint_restore")
                    .split(" ", -1));

    private static final Pattern CLAUSE = Pattern.compile("([\\w,]*+)((?:[=+-][eip]*+)++)");
    private static final Pattern ACTION = Pattern.compile("([=+-])([eip]*+)");
    private static final String SETS = "eip";
    private static final int REVISION_2 = 0x02000000;

    private Capabilities() {}

    /** Returns the attribute, or throws {@link IllegalArgumentException} for text that libcap would refuse. */
    static byte[] encode(String text) {
        long[] sets = new long[SETS.length()];
        for (String clause : text.strip().split("\\s+", -1)) {
            Matcher parts = CLAUSE.matcher(clause);
            if (!parts.matches())
                throw new IllegalArgumentException("the capabilities " + Syntax.quote(text) + " are malformed");
            long named = Stream.of(parts.group(1).split(",", -1))
                    .mapToLong(Capabilities::bitsOf)
                    .reduce(0, (a, b) -> a | b);
            ACTION.matcher(parts.group(2)).results().forEach(action -> {
                for (int set = 0; set < sets.length; set++) {
                    boolean listed = action.group(2).indexOf(SETS.charAt(set)) >= 0;
                    if (action.group(1).equals("=") || listed)
                        sets[set] = listed && !action.group(1).equals("-") ? sets[set] | named : sets[set] & ~named;
                }
            });
        }
        long inheritable = sets[1];
        long permitted = sets[2];
        return ByteBuffer.allocate(20)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(REVISION_2 | (sets[0] == 0 ? 0 : 1))
                .putInt((int) permitted)
                .putInt((int) inheritable)
                .putInt((int) (permitted >> 32))
                .putInt((int) (inheritable >> 32))
                .array();
    }

    private static long bitsOf(String name) {
        if (name.isEmpty() || name.equalsIgnoreCase("all")) return (1L << NAMES.size()) - 1;
        int number = name.matches("[0-5]?[0-9]")
                ? Integer.parseInt(name)
                : NAMES.indexOf(name.toLowerCase(Locale.ROOT).replaceFirst("^cap_", ""));
        if (number < 0) throw new IllegalArgumentException("the capability " + Syntax.quote(name) + " is unknown");
        return 1L << number;
    }
}
