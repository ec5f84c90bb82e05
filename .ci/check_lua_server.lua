-- Drives examples/lua_server with Neovim's own client, on a broken file with CRLF and text outside ASCII.
--
--     LUA_SERVER=path/to/lua-server nvim --headless --clean -n -c 'luafile .ci/check_lua_server.lua' -c cquit
--
-- The last command makes Neovim fail, and not wait, if this script cannot even be loaded.

local TIMEOUT_MS = 20000
local SOURCE = {
  '#!/usr/bin/env lua',
  'local greeting = "héllo 😀"',
  'local Shape = {}',
  'function Shape:area(scale)',
  '  local hidden = "😀é" print(hidden, scale))',
  'end',
  'local function shout(word)',
  '  local function twice() return word .. word end',
  '  print("𝄞€", twice()',
  '  local loud = "🔊" break',
  '  return loud',
  'end',
}

local function expect(what, actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(('%s: expected %s, got %s'):format(what, vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

local function wait_for(what, condition)
  assert(vim.wait(TIMEOUT_MS, condition, 10), 'timed out waiting for ' .. what)
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number - 1, number, true)[1]
end

-- The bytes of the last `text` on a line, as { line from 1, start from 0, line, end }.
local function place(number, text)
  local start = assert(line(number):match('.*()' .. vim.pesc(text))) - 1
  return { number, start, number, start + #text }
end

local function place_of(diagnostic)
  return { diagnostic.lnum + 1, diagnostic.col, diagnostic.end_lnum + 1, diagnostic.end_col }
end

local client, exit_code
local published = 0

local function request(method, params)
  local response, failure = client.request_sync(method, params, TIMEOUT_MS, 0)
  assert(response and not response.err, method .. ': ' .. vim.inspect(response or failure))
  return response.result
end

local function open(path)
  vim.fn.writefile(vim.tbl_map(function(text) return text .. '\r' end, SOURCE), path)
  vim.cmd('edit ' .. vim.fn.fnameescape(path))
  expect('the format', vim.bo.fileformat, 'dos')
  local id = vim.lsp.start_client({
    cmd = { (assert(os.getenv('LUA_SERVER'), 'LUA_SERVER must name the server')) },
    flags = { debounce_text_changes = 0 },
    on_exit = function(code) exit_code = code end,
    handlers = {
      ['textDocument/publishDiagnostics'] = function(...)
        vim.lsp.diagnostic.on_publish_diagnostics(...)
        published = published + 1
      end,
    },
  })
  client = assert(vim.lsp.get_client_by_id(id), 'the server did not start')
  vim.lsp.buf_attach_client(0, id)
  wait_for('diagnostics', function() return published > 0 or exit_code ~= nil end)
  expect('an early exit', exit_code, nil)
end

local function check_diagnostics()
  local found = vim.diagnostic.get(0)
  expect('the places', vim.tbl_map(place_of, found), { place(5, ')'), place(10, 'local'), place(10, 'break') })
  expect('the codes', vim.tbl_map(function(one) return one.code end, found), { 'syntax', 'syntax', 'meaning' })
  for _, diagnostic in ipairs(found) do
    assert(diagnostic.message:find('\nhelp: .'), 'no help in: ' .. diagnostic.message)
  end
  local opened = found[2].user_data.lsp.relatedInformation[1].location.range.start
  expect('what was left open', opened, { line = 8, character = #'  print' })
end

local function check_outline()
  local function sketch(symbols)
    return table.concat(vim.tbl_map(function(symbol)
      return symbol.name .. (#symbol.children > 0 and '(' .. sketch(symbol.children) .. ')' or '')
    end, symbols), ' ')
  end
  local symbols = request('textDocument/documentSymbol', { textDocument = vim.lsp.util.make_text_document_params() })
  expect('the outline', sketch(symbols), 'greeting Shape Shape:area shout(twice)')
end

-- Each of `wanted` says whether that word is offered after the first two letters of `word`.
local function check_completion(number, word, wanted)
  vim.api.nvim_win_set_cursor(0, { number, place(number, word)[2] + 2 })
  local items = request('textDocument/completion', vim.lsp.util.make_position_params())
  local labels = vim.tbl_map(function(item) return item.label end, items)
  for label, is_offered in pairs(wanted) do
    expect(('whether `%s` is offered on line %d'):format(label, number), vim.tbl_contains(labels, label), is_offered)
  end
end

local function check_quick_fixes(path)
  local actions = request('textDocument/codeAction', {
    textDocument = vim.lsp.util.make_text_document_params(),
    range = { start = { line = 0, character = 0 }, ['end'] = { line = #SOURCE, character = 0 } },
    context = { diagnostics = {} },
  })
  expect('the number of fixes', #actions, 2)
  for index = #actions, 1, -1 do
    local before = published
    vim.lsp.util.apply_workspace_edit(actions[index].edit, client.offset_encoding)
    wait_for('diagnostics after a fix', function() return published > before end)
  end
  expect('what is left', vim.tbl_map(place_of, vim.diagnostic.get(0)), { place(10, 'break') })

  vim.cmd('silent write')
  local file = assert(io.open(path, 'rb'))
  local saved = file:read('*a')
  file:close()
  local function outside_ascii(text) return (text:gsub('[\1-\127]', '')) end
  expect('the text outside ASCII', outside_ascii(saved), outside_ascii(table.concat(SOURCE)))
  expect('the line ends', (saved:gsub('[^\r\n]', '')), ('\r\n'):rep(#SOURCE))
  assert(loadstring((saved:gsub('^#![^\n]*', ''):gsub('break', ''))))
end

local succeeded, failure = xpcall(function()
  -- Neovim removes the folder of this name when it ends.
  local path = vim.fn.tempname() .. '.lua'
  open(path)
  check_diagnostics()
  check_outline()
  check_completion(10, 'break', { ['return'] = true, ['then'] = false, loud = true })
  check_completion(11, 'loud', { ['nil'] = true, word = true, greeting = true, print = true, hidden = false, self = false })
  check_completion(2, 'llo', { ['nil'] = false, print = false })
  check_quick_fixes(path)
  client.stop()
  wait_for('the server to end', function() return exit_code ~= nil end)
  expect('the exit code', exit_code, 0)
end, debug.traceback)

io.stdout:write('lua_server: ', succeeded and 'works in Neovim' or failure, '\n')
vim.cmd(succeeded and 'qall!' or 'cquit')
