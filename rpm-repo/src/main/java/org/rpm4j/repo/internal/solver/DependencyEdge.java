package org.rpm4j.repo.internal.solver;

import org.rpm4j.dependency.Dependency;

/** A dependency edge from one package to another, both given by their pool ids. */
public record DependencyEdge(int from, int to, boolean weak, Dependency dependency) {}
