package io.scopecast.core;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks what is public only so that Scopecast's own modules can reach it. It is no part of the API,
 * and may change or go in any release. On a type, it covers all of its members. Packages that are
 * not part of the API, such as those named {@code internal}, need no mark.
 */
@java.lang.annotation.Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.CONSTRUCTOR, ElementType.METHOD, ElementType.FIELD})
public @interface Internal {}
