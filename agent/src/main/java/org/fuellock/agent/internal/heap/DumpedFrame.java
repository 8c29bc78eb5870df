package org.fuellock.agent.internal.heap;

import org.fuellock.agent.internal.jdk.CodeOwner;

/**
 * A frame of a thread's stack, at the moment of the dump.
 *
 * @param type the binary name of its class
 * @param line not positive if it is unknown, or the method is native
 * @param references how many locals and operands the dump shows to hold an object
 */
public record DumpedFrame(
    CodeOwner owner, String type, String method, String descriptor, int line, int references) {}
