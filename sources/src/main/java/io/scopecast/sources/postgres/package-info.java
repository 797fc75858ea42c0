/** PostgreSQL tables, followed by logical replication or polled. */
@NullMarked
package io.scopecast.sources.postgres;

import org.jspecify.annotations.NullMarked;
