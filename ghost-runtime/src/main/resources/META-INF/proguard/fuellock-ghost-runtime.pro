# What a shrinker such as ProGuard or R8 must know about org.fuellock:ghost-runtime.

# Classes keep their names. Reports tell the library's frames from the user's by them, and ProGuard
# leaves the old name in a call of a VarHandle or a MethodHandle.
-keepnames class org.fuellock.ghost.**

# Members may be removed and renamed, but not optimized. That could inline the library into its
# caller, or drop a field that is there only to keep a weak reference alive.
-keep,allowshrinking,allowobfuscation class org.fuellock.ghost.** { *; }

# Handles and field updaters find these by name.
-keepclassmembers,includedescriptorclasses class org.fuellock.ghost.** { volatile <fields>; }

# A violation is made and numbered through handles, and may be serialized.
-keep,includedescriptorclasses class org.fuellock.ghost.ProgressViolation {
  <init>(...);
  <fields>;
}
-keepclassmembers,includedescriptorclasses enum org.fuellock.ghost.** {
  public static **[] values();
}

# JUnit makes the extension and reads the annotations by reflection. They go if nothing uses them.
-keepclassmembers,includedescriptorclasses class org.fuellock.ghost.junit.** { *; }

# Neither JUnit nor JSpecify need be there.
-dontwarn org.fuellock.ghost.junit.**
-dontnote org.fuellock.ghost.junit.**
-dontwarn org.jspecify.annotations.**

# ProGuard takes each call of a signature-polymorphic method for a call of a missing one.
-dontwarn java.lang.invoke.MethodHandle,java.lang.invoke.VarHandle
