package org.rpm4j.installed.internal.files;

/**
 * The metadata of a file, as returned by lstat.
 *
 * @param mode the permission and file type bits
 * @param device the major and minor device numbers in 16 bits, as rpm stores them
 */
public record FileStatus(int mode, long size, long modified, long uid, long gid, int device, String linkTarget) {
    public static final int TYPE = 0170000;
    public static final int FIFO = 0010000;
    public static final int CHARACTER = 0020000;
    public static final int DIRECTORY = 0040000;
    public static final int BLOCK = 0060000;
    public static final int REGULAR = 0100000;
    public static final int LINK = 0120000;

    public boolean is(int type) {
        return (mode & TYPE) == type;
    }
}
