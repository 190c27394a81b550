-- Integrand for Neovim 0.11 and later. Turn it on with vim.lsp.enable('integrand').

---@type vim.lsp.Config
return {
  cmd = { 'integrand', 'lsp' },
  filetypes = { 'tex', 'plaintex', 'markdown', 'quarto', 'rmd' },
  root_markers = { 'integrand.toml', '.latexmkrc', 'latexmkrc', '_quarto.yml', '.git' },
  init_options = { statusNotifications = true },
  handlers = {
    ['integrand/status'] = function(_, status)
      local buffer = vim.uri_to_bufnr(status.uri)
      if vim.api.nvim_buf_is_loaded(buffer) then
        vim.b[buffer].integrand_status = ('✓%d ✗%d ?%d'):format(status.verified, status.wrong, status.unchecked)
        vim.cmd.redrawstatus()
      end
    end,
  },
  on_attach = function(client, buffer)
    -- Neovim shows no inlay hints unless asked.
    if vim.tbl_get(client.settings, 'integrand', 'inlayHints') ~= false then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
    vim.api.nvim_buf_create_user_command(buffer, 'IntegrandCheckWorkspace', function()
      client:exec_cmd({ title = 'Check workspace', command = 'integrand.checkWorkspace' }, { bufnr = buffer })
    end, { desc = 'Check the calculus in every file of the workspace' })
  end,
}
