package org.fuellock.agent.internal.heap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.fuellock.agent.internal.heap.MadeUpDump.Frame;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * A damaged dump is refused or searched. It never crashes or hangs the reader, and leaves no file.
 */
class DamagedDumpTest {
  @TempDir Path parent;

  private final byte[] sound;
  private final ThreadRole waiter;

  DamagedDumpTest() {
    MadeUpDump dump = new MadeUpDump();
    int cart = dump.programClass("com.shop.Cart", dump.object, "paid", "next");
    int latch = dump.instance(dump.object);
    int weak = dump.instance(dump.reference, dump.instance(cart, latch, dump.bytes(5)));
    dump.staticField("com.shop.Shop", "CARTS", dump.array(weak, MadeUpDump.NULL));
    dump.nativeReference(weak);
    dump.start(dump.instance(dump.thread, weak), new Frame(cart, weak), new Frame(dump.thread));
    int thread = dump.start(dump.instance(dump.thread), new Frame(cart, latch));
    this.waiter = new ThreadRole(thread, true, List.of(latch), false);
    this.sound = dump.toBytes();
  }

  @Test
  void aDumpThatIsCutShortIsRefused() throws IOException {
    assertTrue(search(sound));
    for (int length = sound.length - 1;
        length >= 0;
        length -= length > sound.length - 12 ? 1 : 37) {
      byte[] cut = Arrays.copyOf(sound, length);
      assertThrows(DamagedDumpException.class, () -> search(cut), "length " + length);
    }
  }

  @Test
  void anotherFormatIsRefusedByName() {
    byte[] narrow = sound.clone();
    narrow["JAVA PROFILE 1.0.2\0".length() + 3] = 4;

    assertEquals(
        "the heap dump cannot be read: it is not of a 64-bit JVM",
        assertThrows(DamagedDumpException.class, () -> search(narrow)).getMessage());
  }

  @Test
  void fewSeeds() {
    fuzz(0, 100);
  }

  @Test
  @Slow
  void manySeeds() {
    fuzz(100, Integer.getInteger("agent.dumps", 4000));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerCanEnterTheFolderAndAnOpenDumpHasNoName() throws IOException {
    try (DumpFolder folder = new DumpFolder(parent)) {
      Path path = folder.file("any").toPath().getParent();
      MadeUpDump.read(folder, sound);

      assertEquals("rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(path)));
      assertArrayEquals(new String[0], path.toFile().list());
    }
  }

  private void fuzz(int first, int end) {
    int refused = 0;
    for (int seed = first; seed < end; seed++) {
      byte[] damaged = damage(new Random(seed));
      refused += assertDoesNotThrow(() -> isRefused(damaged), "seed " + seed) ? 1 : 0;
    }
    assertFalse(refused == 0 || refused == end - first, "refused " + refused);
    assertArrayEquals(new String[0], parent.toFile().list());
  }

  /** Copying a stretch makes ids that are wrong and yet exist. */
  private byte[] damage(Random random) {
    byte[] bytes = sound.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(bytes.length - 8);
      switch (random.nextInt(5)) {
        case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
        case 1 -> bytes[at] = (byte) random.nextInt();
        case 2 -> bytes[at] += (byte) (24 * (random.nextInt(9) - 4));
        case 3 -> Arrays.fill(bytes, at, at + 4, (byte) -random.nextInt(2));
        default -> System.arraycopy(sound, random.nextInt(bytes.length - 8), bytes, at, 8);
      }
    }
    return bytes;
  }

  private boolean isRefused(byte[] bytes) throws IOException {
    try {
      search(bytes);
      return false;
    } catch (DamagedDumpException e) {
      return true;
    }
  }

  /**
   * Uses all of the reader. Damage may take objects away, and the numbers of the last with them.
   */
  private boolean search(byte[] bytes) throws IOException {
    try (DumpFolder folder = new DumpFolder(parent)) {
      HeapGraph graph = MadeUpDump.read(folder, bytes);
      List<ThreadRole> roles = waiter.thread() < graph.size() ? List.of(waiter) : List.of();
      ReachSearch search = new ReachSearch(graph, roles, MadeUpDump.NULL);
      search.fromRunningThreads();
      search.fromFinalizers();
      search.fromStaticFields();
      search.fromNativeCode();
      search.fromUnlistedRoots();
      search.fromWokenThreads();
      search.hasReachedCode(name -> false);
      search.findThreadThatMayHide(stack -> false);
      FieldHolders.of(graph, roles.isEmpty() ? List.of() : waiter.awaited());
      return !roles.isEmpty() && search.reachOf(waiter) != null;
    }
  }
}
