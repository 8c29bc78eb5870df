package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.MadeUpDump.NULL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.heap.MadeUpDump.Frame;
import org.fuellock.agent.internal.heap.Reach.RootKind;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which references of a made-up dump let somebody end a wait on a latch. */
class ReachSearchTest {
  private final MadeUpDump dump = new MadeUpDump();
  private final int cart = dump.programClass("com.shop.Cart", dump.object, "paid", "next");
  private final int sync = dump.instance(dump.object);
  private final int latch =
      dump.instance(
          dump.jdkClass("java.util.concurrent.CountDownLatch", dump.object, "sync"), sync);
  private final List<ThreadRole> roles = new ArrayList<>();
  private final ThreadRole waiter = waits(sync, latch);
  private DumpFolder folder;

  @BeforeEach
  void openFolder(@TempDir Path parent) throws IOException {
    folder = new DumpFolder(parent);
  }

  @AfterEach
  void closeFolder() {
    folder.close();
  }

  @Test
  void aThreadThatHoldsSomethingElseCannot() throws IOException {
    runs(dump.instance(cart));

    assertNull(reach());
  }

  @Test
  void aRunningThreadCanByItsShortestPath() throws IOException {
    int near = dump.instance(cart, latch);
    int thread = runs(dump.instance(cart, NULL, dump.instance(cart, NULL, near)), dump.array(near));

    assertEquals(
        new Reach(RootKind.THREAD, thread, List.of("array", "Cart.paid", "CountDownLatch"), false),
        reach());
  }

  @Test
  void aStaticFieldCan() throws IOException {
    dump.staticField("com.shop.Shop", "CART", dump.instance(cart, latch));

    assertEquals(RootKind.STATIC_FIELD, reach().root());
    assertEquals(List.of("Shop.CART", "Cart.paid", "CountDownLatch"), reach().path());
  }

  @Test
  void nativeCodeCan() throws IOException {
    dump.nativeReference(latch);

    assertEquals(RootKind.NATIVE_CODE, reach().root());
  }

  @Test
  void aCycleThatIsAliveForNoListedReasonCan() throws IOException {
    dump.instance(cart, latch, dump.next());

    assertEquals(RootKind.UNLISTED, reach().root());
  }

  @Test
  void whoHoldsTheThreadCanInterruptIt() throws IOException {
    runs(waiter.thread());

    assertTrue(reach().isThreadOnly());
  }

  @Test
  void anotherWaiterCanOnlyIfItCanBeWoken() throws IOException {
    int other = dump.instance(dump.object);
    int third = dump.instance(dump.object);
    ThreadRole second = waits(other, other, latch);
    waits(third, third, other);
    assertNull(reach());

    runs(third);
    assertEquals(second.thread(), reach().thread());
  }

  @Test
  void aWaitersTaskAndLocalsAreItsOwnButNotTheFieldsOfItsClass() throws IOException {
    int group = dump.jdkClass("java.lang.ThreadGroup", dump.object, "threads");
    int all = dump.instance(group, dump.array(waiter.thread()));
    dump.start(dump.instance(dump.thread, NULL, NULL, all));
    int agent = dump.start(dump.instance(dump.thread, latch, latch), new Frame(cart, latch));
    runs(agent);
    assertNull(reach(agent));

    int worker = dump.programClass("com.shop.Worker", dump.thread, "done");
    dump.start(dump.instance(worker, latch));
    assertEquals(List.of("Worker.done", "CountDownLatch"), reach(agent).path());
  }

  @Test
  void aThreadThatIsYetToStartCan() throws IOException {
    runs(dump.instance(dump.thread, latch));

    assertFalse(reach().isThreadOnly());
  }

  @Test
  void aWeakReferenceCanAndAPhantomCannot() throws IOException {
    runs(dump.instance(dump.jdkClass("java.lang.ref.PhantomReference", dump.reference), latch));
    assertNull(reach());

    runs(dump.instance(dump.jdkClass("java.lang.ref.WeakReference", dump.reference), latch));
    assertEquals(RootKind.THREAD, reach().root());
  }

  @Test
  void aLibrarysTableOfThreadsCannotButAPlainWeakReferenceCan() throws IOException {
    int weak = dump.jdkClass("java.lang.ref.WeakReference", dump.reference);
    int key = dump.programClass("org.mocks.WeakKey", weak);
    dump.staticField("org.mocks.PerThread", "TABLE", dump.instance(key, waiter.thread()));
    assertNull(reach());

    dump.staticField("com.shop.Shop", "MAIN", dump.instance(weak, waiter.thread()));
    assertTrue(reach().isThreadOnly());
  }

  @Test
  void theRecordsOfTheAgentAndOfRunnersCannot() throws IOException {
    for (String type :
        List.of(
            "org.fuellock.agent.internal.record.ThreadRecord",
            "org.junit.jupiter.engine.Context",
            "org.gradle.Worker")) {
      runs(dump.instance(dump.programClass(type, dump.object, "held"), latch));
      dump.staticField(type + "s", "ALL", latch);
    }

    assertNull(reach());
  }

  @Test
  void aRunnersThreadCanOnlyWhereItActsForTheProgram() throws IOException {
    int engine = dump.programClass("org.junit.jupiter.engine.Invoker", dump.object);
    int assertions = dump.programClass("org.junit.jupiter.api.AssertAll", dump.object);
    int timer =
        dump.start(
            dump.instance(dump.thread, latch),
            new Frame(dump.object, latch),
            new Frame(engine, latch),
            new Frame(dump.thread, latch));
    roles.add(new ThreadRole(timer, false, List.of(), true));
    assertNull(reach());

    int test =
        dump.start(
            dump.instance(dump.thread),
            new Frame(assertions, latch),
            new Frame(cart),
            new Frame(engine));
    roles.add(new ThreadRole(test, false, List.of(), true));
    assertEquals(test, reach().thread());
  }

  @Test
  void aToolThatIsAtWorkCanThroughTheObjectButNotThroughTheThread() throws IOException {
    int tool = dump.programClass("org.gradle.Connection", dump.object, "held");
    runs(dump.instance(tool, dump.array(waiter.thread())));
    assertFalse(isReachedThroughTools());

    runs(dump.instance(tool, dump.instance(cart, latch)));
    assertTrue(isReachedThroughTools());
  }

  private boolean isReachedThroughTools() throws IOException {
    ReachSearch search = search(NULL);
    search.fromRunningThreads();
    assertFalse(search.isReached(waiter));
    search.fromRunnersAndTools();
    return search.isReached(waiter);
  }

  @Test
  void aShutdownHookIsARootOfItsOwn() throws IOException {
    dump.staticField("com.shop.Shop", "LATCH", latch);
    int hook = dump.instance(dump.thread, dump.instance(cart));
    dump.staticField("java.lang.ApplicationShutdownHooks", "hooks", dump.array(hook));
    ReachSearch search = search(NULL);

    search.fromRunningThreads();
    assertFalse(search.hasReachedCode("com.shop.Cart"::equals));
    search.fromSignalHandlers();
    assertTrue(search.hasReachedCode("com.shop.Cart"::equals));
    assertFalse(search.isReached(waiter));
  }

  @Test
  void aPathOfAnyLengthIsFollowedAndNamedBriefly() throws IOException {
    int node = dump.instance(cart, latch);
    for (int i = 0; i < 5000; i++) {
      node = dump.instance(cart, NULL, node);
    }
    runs(node);

    assertEquals(List.of("Cart.next", "Cart.paid", "CountDownLatch"), reach().path());
  }

  @Test
  void anObjectIsNamedByTheFieldThatHoldsItsWhole() throws IOException {
    dump.instance(dump.programClass("com.shop.Cart$1", dump.object, "val$latch"), latch);
    assertEquals(Map.of(), FieldHolders.of(graph(), List.of(sync)));

    dump.instance(cart, latch);
    assertEquals(Map.of(sync, "Cart.paid"), FieldHolders.of(graph(), List.of(sync)));
  }

  private ThreadRole waits(int awaited, int... holds) {
    ThreadRole role = new ThreadRole(runs(holds), true, List.of(awaited), false);
    roles.add(role);
    return role;
  }

  private int runs(int... holds) {
    return dump.start(dump.instance(dump.thread), new Frame(cart, holds));
  }

  private Reach reach() throws IOException {
    return reach(NULL);
  }

  private Reach reach(int agent) throws IOException {
    ReachSearch search = search(agent);
    search.fromRunningThreads();
    search.fromStaticFields();
    search.fromNativeCode();
    search.fromWokenThreads();
    search.fromUnlistedRoots();
    search.fromWokenThreads();
    return search.reachOf(waiter);
  }

  private ReachSearch search(int agent) throws IOException {
    return new ReachSearch(graph(), roles, agent);
  }

  private HeapGraph graph() throws IOException {
    return MadeUpDump.read(folder, dump.toBytes());
  }
}
