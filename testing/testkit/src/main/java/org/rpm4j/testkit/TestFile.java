package org.rpm4j.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** A file of a {@link TestPackage}. Files with the same non-zero inode are hard links. */
public record TestFile(String path, int mode, String content, int flags, int inode) {
    public static final long TIME = 1_600_000_000;

    public static TestFile regular(String path, String content) {
        return new TestFile(path, 0100644, content, 0, 0);
    }

    public static TestFile directory(String path, int permissions) {
        return new TestFile(path, 040000 | permissions, "", 0, 0);
    }

    public static TestFile symlink(String path, String target) {
        return new TestFile(path, 0120777, target, 0, 0);
    }

    public TestFile withMode(int newMode) {
        return new TestFile(path, newMode, content, flags, inode);
    }

    public TestFile withInode(int newInode) {
        return new TestFile(path, mode, content, flags, newInode);
    }

    public TestFile asGhost() {
        return new TestFile(path, mode, content, 64, inode);
    }

    /** Returns the content, one byte for each character. */
    byte[] bytes() {
        return content.getBytes(ISO_8859_1);
    }

    boolean is(int type) {
        return (mode & 0170000) == type;
    }
}
