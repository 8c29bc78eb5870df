# What a shrinker such as ProGuard or R8 must know about org.fuellock:locks.

# Classes keep their names. Reports tell the library's frames from the user's by them, and ProGuard
# leaves the old name in a call of a VarHandle or a MethodHandle.
-keepnames class org.fuellock.locks.**

# Members may be removed and renamed, but not optimized. That could inline the library into its
# caller, or drop the call that tries the stack before a wait, whose result nobody uses.
-keep,allowshrinking,allowobfuscation class org.fuellock.locks.** { *; }

# Handles and field updaters find these by name. JCTools brings no rules of its own.
-keepclassmembers,includedescriptorclasses class org.fuellock.locks.** { volatile <fields>; }
-keepclassmembers,includedescriptorclasses class org.jctools.queues.atomic.** { volatile <fields>; }

# The serialized forms of ReentrantCohortLock and its conditions.
-keep class org.fuellock.locks.** implements java.io.Serializable {
  static final long serialVersionUID;
  static final java.io.ObjectStreamField[] serialPersistentFields;
  !static !transient <fields>;
  private void writeObject(java.io.ObjectOutputStream);
  private void readObject(java.io.ObjectInputStream);
}
# Reading one calls this constructor of its first superclass that is not serializable.
-keepclassmembers abstract class org.fuellock.locks.** { <init>(); }

# Neither JSpecify nor the annotation on JCTools' packages need be there.
-dontwarn org.jspecify.annotations.**
-dontwarn org.osgi.annotation.bundle.Export

# The native call finds by name only what is the JDK's, which no shrinker touches.
-dontnote org.fuellock.locks.internal.**
