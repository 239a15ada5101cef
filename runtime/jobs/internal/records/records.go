// Package records frames byte strings in an append-only file so that a torn or
// damaged end is recognized.
//
// A record is its length and its CRC-32C, each as 4 little-endian bytes, and
// then its content, which is never empty.
package records

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
)

// HeaderSize is the number of bytes before a record's content.
const HeaderSize = 8

// MaxSize bounds a record's content.
const MaxSize = 1<<31 - 1

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Write writes the concatenation of parts as one record, in one call of w.Write.
func Write(w io.Writer, parts ...[]byte) (int, error) {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	if size > MaxSize {
		return 0, fmt.Errorf("a task or its result has %d bytes; the limit is 2 GB", size)
	}
	record := make([]byte, HeaderSize, HeaderSize+size)
	for _, part := range parts {
		record = append(record, part...)
	}
	binary.LittleEndian.PutUint32(record, uint32(size))
	binary.LittleEndian.PutUint32(record[4:], crc32.Checksum(record[HeaderSize:], castagnoli))
	return w.Write(record)
}

// Scan visits the whole records of file from offset on, and returns the offset
// after the last one. The visitor gets the offset of the content and may keep it.
func Scan(file *os.File, offset int64, visit func(offset int64, content []byte) error) (int64, error) {
	info, err := file.Stat()
	if err != nil {
		return offset, err
	}
	r := bufio.NewReader(io.NewSectionReader(file, offset, max(info.Size()-offset, 0)))
	var header [HeaderSize]byte
	for {
		if _, err := io.ReadFull(r, header[:]); err != nil {
			return offset, unlessEnd(err)
		}
		size := int64(binary.LittleEndian.Uint32(header[:]))
		if size == 0 || size > info.Size()-offset-HeaderSize {
			return offset, nil
		}
		content := make([]byte, size)
		if _, err := io.ReadFull(r, content); err != nil {
			return offset, unlessEnd(err)
		}
		if crc32.Checksum(content, castagnoli) != binary.LittleEndian.Uint32(header[4:]) {
			return offset, nil
		}
		if err := visit(offset+HeaderSize, content); err != nil {
			return offset, err
		}
		offset += HeaderSize + size
	}
}

func unlessEnd(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil
	}
	return err
}
