package io.rowlock.engine.tree;

import io.rowlock.engine.row.TreeId;

/**
 * One version of one tree.
 *
 * @param lastChange the commit that made this version
 */
public record Tree(TreeId id, TreeLink root, long rowCount, long lastChange)
    implements Forest.TrieNode {}
