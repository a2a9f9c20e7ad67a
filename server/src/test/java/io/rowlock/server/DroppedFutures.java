package io.rowlock.server;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.ClassReader;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.ClassVisitor;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.MethodVisitor;
import com.tngtech.archunit.thirdparty.org.objectweb.asm.Opcodes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds calls whose {@code CompletableFuture} is thrown away, or put in a variable that is never
 * read. The linter accepts the second, and misses the first in a lambda.
 */
final class DroppedFutures extends MethodVisitor {
  private final String method;
  private final List<String> found;
  private final Set<Integer> unread = new HashSet<>();

  /** Whether the last call gave a future that is still on top of the stack. */
  private boolean justReturned;

  private DroppedFutures(String method, List<String> found) {
    super(Opcodes.ASM9);
    this.method = method;
    this.found = found;
  }

  /** The names of the methods that drop one. */
  static List<String> in(JavaClass type) {
    List<String> found = new ArrayList<>();
    ClassVisitor methods =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] thrown) {
            return new DroppedFutures(type.getSimpleName() + "." + name, found);
          }
        };
    try (InputStream in = type.getSource().orElseThrow().getUri().toURL().openStream()) {
      new ClassReader(in).accept(methods, ClassReader.SKIP_DEBUG);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return found;
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean ofInterface) {
    justReturned = descriptor.matches(".*\\)Ljava/util/concurrent/Complet(ableFuture|ionStage);");
  }

  @Override
  public void visitInsn(int opcode) {
    if (justReturned && opcode == Opcodes.POP) {
      found.add(method);
    }
    justReturned = false;
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    if (justReturned && opcode == Opcodes.ASTORE) {
      unread.add(variable);
    } else if (opcode == Opcodes.ALOAD) {
      unread.remove(variable);
    } else if (opcode == Opcodes.ASTORE && unread.remove(variable)) {
      found.add(method);
    }
    justReturned = false;
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    justReturned = false;
  }

  @Override
  public void visitEnd() {
    if (!unread.isEmpty()) {
      found.add(method);
    }
  }
}
