// Package keys shows that every scenario key changes a result.
package keys
