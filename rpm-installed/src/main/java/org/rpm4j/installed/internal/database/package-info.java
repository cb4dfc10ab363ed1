/** Read-only parsers for the rpm database formats: SQLite, NDB, Berkeley DB and the Azure Linux manifest. */
@NullMarked
package org.rpm4j.installed.internal.database;

import org.jspecify.annotations.NullMarked;
