package io.rowlock.embedded;

import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Gives JUnit 5 tests an {@link EmbeddedRowlock} on a temporary folder, as a parameter or through
 * {@link #server}.
 *
 * <p>On a class, or in a static field, it runs one server for all tests of that class and of those
 * nested in it. On a method, or in a field that is not static, it runs a new one for each test.
 */
public final class RowlockExtension
    implements BeforeAllCallback,
        AfterAllCallback,
        BeforeEachCallback,
        AfterEachCallback,
        ParameterResolver {
  private final ExtensionContext.Namespace namespace = ExtensionContext.Namespace.create(this);
  private volatile @Nullable EmbeddedRowlock running;

  /**
   * The server, for an extension in a field with {@code @RegisterExtension}.
   *
   * @throws IllegalStateException before it has started or after it has stopped
   */
  public EmbeddedRowlock server() {
    EmbeddedRowlock server = running;
    if (server == null) {
      throw new IllegalStateException("Rowlock runs only while the tests of its extension do");
    }
    return server;
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    running = serverOf(context);
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    running = serverOf(context);
  }

  @Override
  public void afterEach(ExtensionContext context) {
    stopOwn(context);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    stopOwn(context);
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == EmbeddedRowlock.class;
  }

  @Override
  public EmbeddedRowlock resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return serverOf(context);
  }

  /** A store also finds what those of the enclosing classes hold. */
  private EmbeddedRowlock serverOf(ExtensionContext context) {
    return context
        .getStore(namespace)
        .getOrComputeIfAbsent(
            EmbeddedRowlock.class, key -> EmbeddedRowlock.start(), EmbeddedRowlock.class);
  }

  /** A store removes only what is its own. */
  private void stopOwn(ExtensionContext context) {
    EmbeddedRowlock own =
        context.getStore(namespace).remove(EmbeddedRowlock.class, EmbeddedRowlock.class);
    if (own != null) {
      running = null;
      own.close();
    }
  }
}
