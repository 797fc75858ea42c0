package io.scopecast.core.admin;

import io.scopecast.core.Version;
import java.util.List;

/**
 * What an edit did. Features that it left as they were are not counted.
 *
 * @param version a version that includes the edit; an edit that changes nothing makes no new one
 */
public record EditResult(Version version, int upserted, int deleted, List<String> warnings) {}
